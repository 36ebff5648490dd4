// What each card shows for an answer.
import { Choice, describe, details, drawnNames, explorer } from "./designs.js";
import { html, words } from "./dom.js";
import { section, sizeOf, widest } from "./drawing.js";
import { assumptions, downloads, figures, isWarning, plot, warnings } from "./pieces.js";

const warningsOf = (view, known = []) => warnings(view.notes.filter((note) => isWarning(note) && !known.includes(note)));

function head({ eyebrow, headline, good = true, lead }, ...beside) {
  const text = [eyebrow && html("p", { class: "eyebrow" }, eyebrow), html("h2", { class: !good && "bad" }, headline)];
  return html("header", {}, html("div", {}, text, lead && html("p", { class: "lead" }, lead)), beside);
}

export function sizeAnswer(view, question) {
  const [design] = view.designs;
  const [verdict, ...rest] = view.headline.split("; ");
  const governs = design.good && design.governing.length > 0 && `governed by ${design.governing.map(words).join(" and ").toLowerCase()}`;
  const lead = [design.segments[0]?.text.material, ...rest, governs].filter(Boolean).join(" · ");
  return [
    head({ headline: verdict, good: view.good, lead }, downloads(question, ["report", "csv", "study"])),
    warningsOf(view),
    details(design, widest([design]), ["required_diameter"]),
    plot(question),
    assumptions(view),
  ];
}

export function hollowAnswer(view, known) {
  const solid = view.designs[0];
  const tubes = view.designs.slice(1);
  // The lightest tube is often large, so the one nearest in size that still saves mass stands beside it.
  const slimmest = tubes.findLast((tube) => tube.good && tube.lighter);
  const shown = [["Lightest bar", solid], slimmest && slimmest !== tubes[0] && ["Slimmest tube that saves mass", slimmest], ["Lightest tube", tubes[0]]].filter(Boolean);
  const largest = widest(shown.map(([, design]) => design).filter((design) => design.good));
  const option = ([name, design]) => {
    if (!design.good || !design.segments.length) {
      return html("div", { class: "option none" }, html("p", { class: "eyebrow" }, name), html("p", {}, "None in the catalog meets every limit."));
    }
    const { mass, volume } = design.values;
    const ratios = solid.good && design !== solid ? design.ratios : null;
    return html(
      "div",
      { class: "option" },
      section(design.segments[0], largest),
      html(
        "div",
        {},
        html("p", { class: "eyebrow" }, name),
        html("h3", {}, sizeOf(design.segments[0])),
        html("p", {}, mass ?? volume, ratios && html("span", { class: "quiet" }, ` · ${ratios.mass_ratio} of the bar`)),
        ratios && figures({ strength: ratios.strength_ratio, stiffness: ratios.stiffness_ratio ?? "–" }),
      ),
    );
  };
  return [
    head({ eyebrow: "Solid against hollow", headline: view.headline, good: view.good }),
    warningsOf(view, known),
    html("div", { class: "options" }, shown.map(option)),
    assumptions({ ...view, method: "" }, known),
  ];
}

export function frontAnswer(view, question, known) {
  const choice = new Choice(view);
  const lead = view.good && "No stock bar or tube is both lighter and slimmer than any of these. Pick a point.";
  return [
    head({ eyebrow: "Pareto front", headline: view.headline, good: view.good, lead }),
    warningsOf(view, known),
    view.good ? explorer(view, choice) : details(choice.selected, widest(view.designs)),
    downloads(question, ["report", "csv", "study"], choice.row),
    assumptions(view, known),
  ];
}

export function anyAnswer(view, question) {
  const choice = new Choice(view);
  const single = view.count === 1 && view.form !== "sheet";
  const diagrams = plot(question, choice.row);
  let drawn = choice.selected;
  choice.watch(() => {
    if (drawn !== choice.selected) diagrams.open = false;
    drawn = choice.selected;
  });
  return [
    head(
      { eyebrow: view.title, headline: view.headline, good: view.good, lead: single && describe(choice.selected) },
      downloads(question, ["report", "csv", ...(view.form === "sheet" ? ["xlsx"] : []), "study"], choice.row),
    ),
    warningsOf(view),
    single ? details(choice.selected, widest(view.designs), drawnNames(choice.selected)) : explorer(view, choice),
    diagrams,
    assumptions(view),
  ];
}

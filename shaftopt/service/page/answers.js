// What each card shows for an answer.
import { cautionTags, cautionsOf, cautionsOfAll, cautionsOfEach } from "./cautions.js";
import { Choice, describe, details, drawnNames, explorer } from "./designs.js";
import { html, sentence, words } from "./dom.js";
import { section, widest } from "./drawing.js";
import { assumptions, downloads, figures, isWarning, plot, warnings } from "./pieces.js";

const MOST_REASONS = 5;

const warningsOf = (view, known = []) =>
  warnings(view.notes.filter((note) => isWarning(note) && !known.includes(note)));

function outputsOf({ designs, count, form }) {
  const canBeDrawn = designs.some((design) => design.segments.length && design.has_length);
  const workbook = count > 1 || form === "sheet" ? ["xlsx"] : [];
  return ["report", "csv", ...workbook, "study", ...(canBeDrawn ? ["drawing-pdf", "dxf", "step"] : [])];
}

function head({ eyebrow, headline, good = true, passed = false, lead }, ...beside) {
  const tone = !good ? "bad" : passed && "pass";
  const text = [eyebrow && html("p", { class: "eyebrow" }, eyebrow), html("h2", { class: tone }, headline)];
  return html("header", {}, html("div", {}, text, lead && html("p", { class: "lead" }, lead)), beside);
}

/** The headline without the figures that follow it. */
export const verdictOf = (view) => view.headline.split(/; |, and /)[0].replaceAll("_", " ");

function barAnswer(view, question) {
  const [design] = view.designs;
  const { loaded, capacity } = view.bar;
  const [headline, lead] = [verdictOf(view), design.segments[0]?.text.material];
  return [
    cautionsOf(design),
    head({ headline, good: view.good, passed: loaded, lead }, downloads(question, outputsOf(view))),
    html("div", { class: "capacity" }, figures({ allowable_torque: "none", ...capacity })),
    warningsOf(view),
    details(design, widest([design]), [...Object.keys(capacity), "design_torque"]),
    plot(question),
    assumptions(view),
  ];
}

export function sizeAnswer(view, question) {
  if (view.bar) return barAnswer(view, question);
  const [design] = view.designs;
  const [verdict, ...rest] = view.headline.split("; ");
  const governs =
    design.good &&
    design.governing.length > 0 &&
    `governed by ${design.governing.map(words).join(design.jointly ? " with " : " and ").toLowerCase()}`;
  const lead = [design.segments[0]?.text.material, ...rest, governs].filter(Boolean).join(" · ");
  return [
    cautionsOf(design),
    head({ headline: verdict, good: view.good, lead: sentence(lead) }, downloads(question, outputsOf(view))),
    warningsOf(view),
    details(design, widest([design]), ["required_diameter"]),
    plot(question),
    assumptions(view),
  ];
}

function compared([solid, ...tubes]) {
  // The lightest tube is often large, so the slimmest that still saves mass stands beside it.
  const slimmest = tubes.findLast((tube) => tube.good && (tube.lighter || !solid.good));
  return [
    ["Lightest bar", solid],
    [solid.good ? "Slimmest lighter tube" : "Slimmest tube", slimmest !== tubes[0] && slimmest],
    ["Lightest tube", tubes[0]],
  ].filter(([, design]) => design?.good && design.segments.length);
}

function comparison(view, options, choice) {
  const [solid] = view.designs;
  const largest = widest(options.map(([, design]) => design));
  const heading = ([name, design]) => {
    const checked = design === choice.selected;
    const radio = html("input", { type: "radio", name: "compared", checked, onchange: () => choice.select(design) });
    return html("th", { scope: "col" }, html("label", {}, section(design.segments[0], largest), radio, name));
  };
  const line = (name, read) => {
    const texts = options.map(([, design]) => read(design));
    const cells = texts.map((text) => html("td", {}, text ?? "–"));
    return texts.some(Boolean) && html("tr", {}, html("th", { scope: "row" }, name), cells);
  };
  const ratio = (name) => line(`${words(name)} against bar`, (design) => design.ratios[`${name}_ratio`]);
  const limited = ({ name, unit, limited }, index) =>
    limited && line(words(name), ({ cells }) => (/\d/.test(cells[index]) ? `${cells[index]} ${unit}`.trim() : null));
  return html(
    "table",
    { class: "comparison" },
    html("tr", {}, html("td"), options.map(heading)),
    ["diameter", "wall"].map((name) => line(words(name), (design) => design.segments[0].text[name])),
    line("Mass", (design) => design.values.mass),
    solid.good && options.length > 1 && ["mass", "strength", "stiffness"].map(ratio),
    view.columns.map(limited),
    line("Sold", (design) => design.parts[0].values.sold),
    line("Cautions", (design) => (design.cautions.length ? cautionTags(design) : null)),
  );
}

function whyNoTube([, ...tubes]) {
  if (tubes.some((tube) => tube.good)) return "";
  const [{ cautions, governing }] = tubes;
  const unsold = cautions.find(({ check }) => check === "form");
  return unsold?.text ?? (governing.length > 0 && `The closest tube breaks ${governing.join(", ").replaceAll("_", " ")}.`);
}

export function hollowAnswer(view, question, known) {
  const headline = view.good ? view.headline : "No stock bar or tube meets every limit";
  const options = compared(view.designs);
  const choice = new Choice(view, question, options.length ? options.map(([, design]) => design) : view.designs);
  return [
    cautionsOfEach([...options].reverse()),
    head({ eyebrow: "Solid against hollow", headline, good: view.good, lead: view.good && whyNoTube(view.designs) }),
    warningsOf(view, known),
    view.good && comparison(view, options, choice),
    downloads(question, outputsOf(view), choice.row),
    assumptions({ ...view, method: "" }, known),
  ];
}

export function frontAnswer(view, question, known) {
  const choice = new Choice(view, question);
  const lead = view.good && "No stock bar or tube is both lighter and slimmer than any of these. Pick a point.";
  return [
    cautionsOfAll(view),
    head({ eyebrow: "Lighter or slimmer", headline: view.headline, good: view.good, lead }),
    warningsOf(view, known),
    view.good ? explorer(view, choice) : details(choice.selected, widest(view.designs)),
    downloads(question, outputsOf(view), choice.row),
    assumptions(view, known),
  ];
}

function unsizedRows({ designs }) {
  const failed = designs.filter((design) => design.reason);
  const lines = failed
    .slice(0, MOST_REASONS)
    .map(({ name, reason }) => html("li", {}, html("b", {}, name), `: ${reason}`));
  const more = failed.length > MOST_REASONS && html("li", {}, "The CSV gives the reason for every other row.");
  return failed.length > 0 && html("ul", { class: "error reasons" }, lines, more);
}

export function anyAnswer(view, question) {
  const choice = new Choice(view, question);
  const single = view.count === 1 && view.form !== "sheet";
  const diagrams = plot(question, choice.row);
  let drawn = choice.selected;
  choice.watch(() => {
    if (drawn !== choice.selected) diagrams.open = false;
    drawn = choice.selected;
  });
  return [
    cautionsOfAll(view),
    head(
      { eyebrow: view.title, headline: view.headline, good: view.good, lead: single && describe(choice.selected) },
      downloads(question, outputsOf(view), choice.row),
    ),
    warningsOf(view),
    view.form === "sheet" && unsizedRows(view),
    single ? details(choice.selected, widest(view.designs), drawnNames(choice.selected)) : explorer(view, choice),
    diagrams,
    assumptions(view),
  ];
}

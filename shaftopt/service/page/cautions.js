// Cautions: what a design's limits leave out.
import { html, sentence } from "./dom.js";

export const CAUTION_MODES = [["enforce", "Enforce"], ["warn", "Warn"], ["off", "Off"]];

const checksOf = (cautions) => [...new Set(cautions.map(({ check }) => check))];

function box(items, further = []) {
  return html(
    "div",
    { class: "cautions", role: "note", "aria-label": "Cautions" },
    html("strong", {}, "Caution"),
    html("ul", {}, items),
    further.length > 0 &&
      html("details", { class: "minor" }, html("summary", {}, "For the other designs"), html("ul", {}, further)),
  );
}

const item = (check, ...text) => html("li", {}, html("b", {}, sentence(check)), html("span", {}, text));

/** Those of one design, each with its figure and its cure. */
export const cautionsOf = ({ cautions }) =>
  cautions.length > 0 && box(cautions.map(({ check, text }) => item(check, text)));

/** Of several designs: each check once, as the first design to raise it words it. */
export function cautionsOfAll(view) {
  if (view.count === 1 && view.form !== "sheet") return cautionsOf(view.designs[0]);
  const [all, noun] = [view.count.toLocaleString("en"), view.form === "sheet" ? "rows" : "designs"];
  const line = ({ check, count, first }) => {
    const design = view.designs.find(({ row }) => row === first);
    const { text } = design.cautions.find((caution) => caution.check === check);
    const name = design.name || `design ${first + 1}`;
    return item(check, `In ${count.toLocaleString("en")} of ${all} ${noun}. For ${name}: ${text}`);
  };
  return view.cautions.length > 0 && box(view.cautions.map(line));
}

/** Of the few designs that are shown side by side, as pairs of a name and a design. A repeated check is folded. */
export function cautionsOfEach(options) {
  const [items, further, seen] = [[], [], new Set()];
  for (const [name, { cautions }] of options) {
    for (const { check, text } of cautions) {
      (seen.has(check) ? further : items).push(item(check, `${name}: ${text}`));
      seen.add(check);
    }
  }
  return items.length > 0 && box(items, further);
}

export const cautionTags = ({ cautions }) =>
  checksOf(cautions).map((check) => html("b", { class: "tag caution" }, `⚠ ${check}`));

/** The answer for a screen reader, which must hear of a caution first too. */
export const spoken = ({ cautions, headline }) =>
  cautions.length ? `Caution: ${checksOf(cautions).join(", ")}. ${headline}` : headline;

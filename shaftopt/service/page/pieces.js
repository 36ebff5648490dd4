// The pieces that answers are made of.
import { $, fill, html, resultName, words } from "./dom.js";
import { explain } from "./panel.js";
import { titleOf } from "./title-block.js";

const WARNING = "Warning: ";
const ORIGINS = { caution: "enforced" };
const DOWNLOADS = { report: "Report", csv: "CSV", xlsx: "Excel", study: "Study file", "drawing-pdf": "Drawing", dxf: "DXF", step: "STEP" };

function limit({ name, part, origin, value, bound, use, percent, met, governs }, mounts) {
  const bar = html("i");
  bar.style.width = `${100 * Math.min(use ?? 0, 1)}%`;
  const tags = [!met ? "broken" : governs, origin !== "study" && (ORIGINS[origin] ?? origin)].filter(Boolean);
  return html(
    "li",
    { class: !met ? "broken" : governs && "governs" },
    html(
      "span",
      { class: "name" },
      resultName(name, mounts),
      part && ` (${part})`,
      tags.map((tag) => html("b", { class: `tag ${tag}` }, tag)),
    ),
    html("span", { class: "reading" }, value, html("span", { class: "quiet" }, ` ${bound}`)),
    html("span", { class: "bar" }, bar),
    html("span", { class: "share" }, percent),
  );
}

export function limits(design) {
  return (
    design.limits.length > 0 &&
    html("ul", { class: "limits", "aria-label": "Use of each limit" }, design.limits.map((one) => limit(one, design.mounts)))
  );
}

export function figures(values, except = []) {
  const entries = Object.entries(values).filter(([name]) => !except.includes(name));
  const pair = ([name, text]) => html("div", {}, html("dt", {}, words(name)), html("dd", {}, text));
  return entries.length > 0 && html("dl", { class: "figures" }, entries.map(pair));
}

export const isWarning = (note) => note.startsWith(WARNING);
export const warnings = (notes) =>
  notes.length > 0 &&
  html(
    "div",
    { class: "warning" },
    notes.map((note) => html("p", {}, note)),
  );

/** `known` are notes that the page shows already. */
export function assumptions(view, known = []) {
  const notes = view.notes.filter((note) => !isWarning(note) && !known.includes(note));
  const list = (own) => html("ul", {}, own.map((note) => html("li", {}, note)));
  const bySubject = !known.length && view.subjects.length > 0;
  return html(
    "div",
    { class: "notes" },
    view.method && html("p", {}, view.method),
    notes.length > 0 && [
      html("h3", {}, known.length ? "Further assumptions" : "Assumptions"),
      bySubject ? view.subjects.map(([subject, own]) => [html("h4", {}, subject), list(own)]) : list(notes),
    ],
  );
}

/** `row` gives the design that a report details. */
export function downloads(question, outputs, row = () => 0) {
  const problem = html("p", { class: "error", role: "alert" });
  const button = (output) => {
    async function download({ currentTarget: pressed }) {
      if (pressed.ariaBusy === "true") return;
      pressed.ariaBusy = "true";
      problem.textContent = "";
      const title = ["csv", "xlsx"].includes(output) ? {} : titleOf(pressed.closest(".tool").id.replace("-tool", ""));
      await question.download(output, row(), title).catch((error) => (problem.textContent = explain(error)));
      pressed.ariaBusy = "false";
    }
    return html(
      "button",
      { type: "button", class: "download", "aria-label": `Download ${DOWNLOADS[output]}`, onclick: download },
      DOWNLOADS[output],
    );
  };
  return html("div", { class: "downloads" }, outputs.map(button), problem);
}

/** The service's own plot, fetched when it is unfolded. */
export function plot(question, row = () => 0) {
  const details = html("details", { class: "minor plot" }, html("summary", {}, "Full plot"), html("div"));
  let drawn = null;
  details.addEventListener("toggle", async () => {
    if (!details.open || drawn === row()) return;
    const wanted = (drawn = row());
    fill($("div", details), html("p", { class: "quiet" }, "Drawing…"));
    const picture = await question.blob("svg", wanted).then(
      (blob) =>
        html("img", {
          src: URL.createObjectURL(blob),
          alt: "Diagrams of the answer",
          onload: ({ target }) => URL.revokeObjectURL(target.src),
        }),
      (error) => html("p", { class: "error" }, explain(error)),
    );
    if (drawn === wanted) fill($("div", details), picture);
  });
  return details;
}

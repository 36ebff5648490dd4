// Several designs, of which one is shown in full.
import { cautionTags, cautionsOf } from "./cautions.js";
import { chart } from "./chart.js";
import { $$, fill, html, sentence, stepped, words } from "./dom.js";
import { drawing, sizeOf, widest } from "./drawing.js";
import { pick, pickedRow } from "./kept.js";
import { figures, limits, warnings } from "./pieces.js";
import { table } from "./tables.js";

const KNEE = "knee: the best compromise between the goals";

/** Which design is selected, and which is shown while the pointer rests on another. */
export class Choice {
  constructor(view, question, designs = view.designs) {
    const at = (row) => designs.find((design) => design.row === row);
    this.selected = this.shown = at(pickedRow(question)) ?? at(view.first) ?? designs[0];
    this.question = question;
    this.watchers = [];
  }

  row = () => this.selected.row;

  watch(watcher) {
    this.watchers.push(watcher);
    watcher();
  }

  select(design) {
    this.selected = this.shown = design;
    pick(this.question, design.row);
    this.watchers.forEach((watcher) => watcher());
  }

  preview(design = this.selected) {
    if (design === this.shown) return;
    this.shown = design;
    this.watchers.forEach((watcher) => watcher());
  }
}

function listed([title, columns]) {
  const headings = columns.map(({ name, unit, is_text: text }) => ({ name, unit, text }));
  const cells = (index) => columns.map((column) => column.cells[index]);
  return html("div", { class: "listed" }, html("h3", {}, title), table(headings, columns[0].cells.length, cells));
}

const namesOf = (part) => Object.keys(part?.values ?? {}).map((word) => `${part.name}.${word}`);

export function details(design, largest, except = []) {
  const limited = design.limits.filter((limit) => !limit.part).map((limit) => limit.name);
  const lonePart = design.parts.length === 1 && !design.segments.length ? design.parts[0] : null;
  return [
    design.reason && html("p", { class: "warning" }, sentence(design.reason)),
    design.source && html("p", { class: "source" }, `As printed on ${design.source}`),
    warnings(design.warnings),
    drawing(design, largest),
    limits(design),
    design.ungoverned && html("p", { class: "quiet" }, design.ungoverned),
    figures({ ...lonePart?.values, ...design.values }, [...limited, ...except, ...namesOf(lonePart)]),
    Object.entries(design.tables).map(listed),
    design.parts.length > 1 && listed(["Parts", design.parts_table]),
  ];
}

export function describe({ segments, mounts }) {
  return segments.length === 1 && !mounts.length ? [sizeOf(segments[0]), segments[0].text.material].filter(Boolean).join(" · ") : "";
}

/** The drawing and the heading say these already. */
export function drawnNames({ segments, parts }) {
  return segments.length === 1 && parts.length
    ? ["diameter", ...["section", "material", "diameter"].map((word) => `${parts[0].name}.${word}`)]
    : [];
}

function shownDesign(view, choice) {
  const [pane, largest] = [html("div", { class: "design" }), widest(view.designs)];
  choice.watch(() => {
    const design = choice.shown;
    const place = design.name || `Design ${design.row + 1} of ${view.count.toLocaleString("en")}`;
    fill(
      pane,
      html(
        "p",
        { class: "eyebrow" },
        place,
        design.mark && html("b", { class: "tag governs", title: design.mark.includes("knee") && KNEE }, design.mark),
        !design.good && html("b", { class: "tag broken" }, design.status),
      ),
      describe(design) && html("h3", {}, describe(design)),
      view.count > 1 && cautionsOf(design),
      details(design, view.form === "front" ? largest : widest([design]), drawnNames(design)),
    );
  });
  return pane;
}

function designsTable(view, choice) {
  const quotes = view.designs.some((design) => design.source);
  const headings = [...view.columns, { name: "governs", text: true }];
  if (quotes) headings.push({ name: "as printed", text: true });
  const cells = (index) => {
    const design = view.designs[index];
    const remarks = [
      !design.good && html("b", { class: "tag broken" }, design.status),
      cautionTags(design),
      design.warnings.length > 0 && html("b", { class: "tag caution" }, "warning"),
      design.governing.map(words).join(design.jointly ? " with " : ", "),
    ];
    return [...design.cells, remarks, html("span", { class: "quotation" }, design.source)];
  };
  const select = (index, { currentTarget }) => {
    if (index === null) return;
    choice.select(view.designs[index]);
    currentTarget.parentElement.rows[index].focus();
  };
  const mark = (row, index) => {
    const selected = view.designs[index] === choice.selected;
    row.tabIndex = selected ? 0 : -1;
    row.setAttribute("aria-current", selected);
    return row;
  };
  const row = (index, children) => {
    const onkeydown = (event) => select(stepped(event, index, view.designs.length), event);
    return mark(html("tr", { onclick: (event) => select(index, event), onkeydown }, children), index);
  };
  const box = table(headings, view.designs.length, cells, row);
  choice.watch(() => $$("tbody", box).forEach((body) => [...body.rows].forEach(mark)));
  return box;
}

export function explorer(view, choice) {
  const cut = view.designs.length < view.count;
  const listing = [
    designsTable(view, choice),
    cut &&
      html(
        "p",
        { class: "quiet" },
        `Showing ${view.designs.length} of ${view.count.toLocaleString("en")} rows. The CSV holds all.`,
      ),
  ];
  if (!view.axes.length) return [listing, shownDesign(view, choice)];
  if (view.form === "sweep") return [chart(view, choice), listing, shownDesign(view, choice)];
  return [
    html("div", { class: "explorer" }, chart(view, choice), shownDesign(view, choice)),
    html("details", { class: "minor" }, html("summary", {}, "As a table"), listing),
  ];
}

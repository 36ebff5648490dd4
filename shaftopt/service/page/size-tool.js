// One duty: its shaft, solid against hollow, and the Pareto front.
import { frontAnswer, hollowAnswer, sizeAnswer, verdictOf } from "./answers.js";
import { spoken } from "./cautions.js";
import { $, $$, fill, html } from "./dom.js";
import { sparkline } from "./drawing.js";
import { buildForm, clearErrors, onFiles, readForm, restoreForm, saveForm, showChosen, showError } from "./fields.js";
import { changed, expectKeys } from "./kept.js";
import { Panel, announce, explain } from "./panel.js";
import { isWarning } from "./pieces.js";
import { Refusal, attachment, question } from "./service.js";

const EXAMPLE = {
  power: "110 kW",
  speed: "1480 rpm",
  service_factor: "1.5",
  material: "42CrMo4-QT",
  length: "1200 mm",
  safety_factor: "3",
  max_twist: "2 deg",
  sudden_stop: true,
};
// The fields of each kind of load.
const LOADS = {
  power: ["power", "speed"],
  torque: ["torque"],
  curve: [],
  hydraulic: ["displacement", "pressure", "speed"],
  "run-up": ["inertia", "speed", "run_up_time"],
  stop: ["inertia", "speed", "sudden_stop"],
};

const form = $("#duty");
const panels = ["size", "hollow", "front"].map((name) => new Panel($(`#${name}-answer`)));
const [shaft, hollow, front] = panels;
let curve = null; // its name and content
let solved = null; // the fields of the answer in view, and its notes
let edits = 0;

const chosen = (name) => form.elements[name].value;
const source = () => chosen(chosen("source") === "other" ? "other" : "source");

function showWhatApplies() {
  for (const group of $$("[data-when]", form)) {
    const [name, value] = group.dataset.when.split(" ");
    group.hidden = chosen(name) !== value;
  }
  for (const field of $$("#load-fields .field")) field.hidden = !LOADS[source()].includes(field.dataset.place);
}

function glance(text, good = true) {
  $("#glance").textContent = text;
  $("#glance").classList.toggle("bad", !good);
}

function onEdit() {
  showWhatApplies();
  solved = null;
  edits += 1;
  panels.forEach((panel) => panel.wait());
  glance("Working…");
}

function refuse(error) {
  const aboutTheCurve = source() === "curve" && (!curve || error.place?.includes(curve.name.slice(0, 40)));
  const [first] = LOADS[source()];
  const aboutTheLoad = error.place === "torque" && first;
  showError(form, aboutTheLoad ? new Refusal(first, error.message) : error, aboutTheCurve ? "curve" : "");
  panels.forEach((panel) => panel.outdate(error.place ? "Mend the marked input." : explain(error)));
  glance("Mend the marked input", false);
}

async function previewCurve({ curve: file, files, ...fields }) {
  const hints = Object.entries(fields).filter(([name]) => /_column$|_unit$|^sheet$/.test(name));
  const turn = edits;
  const view = await question("curve", { file, files, ...Object.fromEntries(hints) })
    .view()
    .catch(() => null);
  if (turn === edits) fill($("#curve-preview"), view && [sparkline(view), html("p", {}, view.peak)]);
}

function awaitInput(advice) {
  clearErrors(form);
  panels.forEach((panel) => panel.outdate(`${advice}.`));
  glance(advice);
}

export async function solve() {
  onEdit();
  const [fields, turn] = [readForm(form), edits];
  if (chosen("aim") === "check" && !fields.diameter) return awaitInput("Give the bar’s diameter");
  if (source() === "curve") {
    if (!curve) return awaitInput("Choose a curve");
    Object.assign(fields, { curve: curve.name, files: { [curve.name]: curve.content } });
    previewCurve(fields);
  }
  const view = await shaft.ask(question("size", fields), sizeAnswer, refuse);
  if (!view) return;
  clearErrors(form);
  glance(`${view.cautions.length ? "⚠ " : ""}${verdictOf(view)}`, view.good);
  announce(spoken(view));
  // With no load there is nothing to size an alternative for.
  hollow.card.hidden = front.card.hidden = view.bar?.loaded === false;
  if (front.card.hidden) return;
  const compared = await hollow.ask(
    question("hollow", fields),
    (answer, asked) => hollowAnswer(answer, asked, view.notes),
    unavailable(hollow, "Solid against hollow"),
  );
  if (turn !== edits) return;
  solved = { fields, notes: [...view.notes, ...(compared?.notes.filter((note) => !isWarning(note)) ?? [])] };
  solveFront();
}

function solveFront() {
  if (!solved) return;
  const { fields, notes } = solved;
  const asked = question("front", { ...fields, any_material: $("#any-material").checked });
  front.ask(asked, (view) => frontAnswer(view, asked, notes), unavailable(front, "Pareto front"));
}

function unavailable(panel, title) {
  return (error) => panel.show(html("p", { class: "eyebrow" }, title), html("p", { class: "warning" }, explain(error)));
}

export async function take([file]) {
  $("[name=source][value=curve]", form).checked = true;
  onEdit();
  fill($("#curve-preview"));
  showChosen($("#curve-file"), file.name);
  curve = null;
  try {
    curve = { name: file.name, content: await attachment(file) };
  } catch (error) {
    return refuse(error);
  }
  changed();
  solve();
}

export const save = () => ({
  fields: saveForm(form),
  any_material: $("#any-material").checked,
  files: curve ? { [curve.name]: curve.content } : {},
});

export function restore(state) {
  expectKeys(state, ["fields", "any_material", "files"]);
  restoreForm(form, state.fields);
  $("#any-material").checked = state.any_material === true;
  const [[name, content] = []] = Object.entries(state.files ?? {});
  curve = name ? { name, content } : null;
  showChosen($("#curve-file"), name);
  fill($("#curve-preview"));
}

buildForm(form, EXAMPLE, onEdit, solve);
onFiles($("#curve-file"), take);
$("#any-material").addEventListener("change", solveFront);
$("#glance").addEventListener("click", () =>
  ($(".error:not(:empty)", form) ?? shaft.card).scrollIntoView({ block: "nearest" }),
);
const hideGlance = (entries) => ($("#glance").hidden = entries.at(-1).isIntersecting);
new IntersectionObserver(hideGlance, { rootMargin: "0px 0px -160px" }).observe($("#size-tool .answers"));

// A spec sheet: every row sized.
import { anyAnswer } from "./answers.js";
import { spoken } from "./cautions.js";
import { $, $$, fill, html } from "./dom.js";
import { buildForm, clearErrors, onFiles, readForm, restoreForm, saveForm, showChips, showChosen, showError } from "./fields.js";
import { changed, expectKeys } from "./kept.js";
import { setText } from "./measure.js";
import { Panel, announce, explain } from "./panel.js";
import { attachment, question } from "./service.js";

const SAMPLE = [
  ["Name", "Power [kW]", "Speed [rpm]", "Length [mm]", "Material", "Max twist [deg/m]"],
  ["Feed pump", "18.5", "2900", "450", "316", "1"],
  ["Cooling fan", "7.5", "960", "900", "C45E-N", "1"],
  ["Conveyor", "11", "62", "1400", "42CrMo4", "0.5"],
];

const form = $("#sheet-form");
const panel = new Panel($("#sheet-answer"));
let extras = new Map();
let sheet = null; // its name and content

// A question about a data sheet names the flags that answer it. Here they are fields.
const inFields = (text) =>
  text.replace(/--(torque|power|speed|page|variant)(?![\w-])/g, (_, name) => `“${name[0].toUpperCase()}${name.slice(1)}”`);

function refuse(error) {
  showError(form, { place: error.place, message: inFields(error.message) }, "spec_sheet");
  if (error.message.includes("--torque")) $("#sheet-pdf details").open = true;
  panel.outdate(error.place ? "Mend the marked input." : explain(error));
}

const files = () => Object.fromEntries([...extras, ...(sheet ? [[sheet.name, sheet.content]] : [])]);

function showSheet(name) {
  $("#sheet-welcome").hidden = Boolean(name);
  panel.card.hidden = !name;
  panel.wait();
  showChosen($("#sheet-file"), name);
  const isPdf = Boolean(sheet) && (/\.pdf$/i.test(name) || atob(sheet.content.base64.slice(0, 8)).startsWith("%PDF"));
  $("#sheet-pdf").hidden = !isPdf;
  $("#sheet-form [data-place=sheet]").hidden = isPdf;
}

export async function solve() {
  if (!sheet) return;
  const view = await panel.ask(
    question("sheet", { ...readForm(form), spec_sheet: sheet.name, files: files() }),
    anyAnswer,
    refuse,
  );
  if (!view) return;
  clearErrors(form);
  announce(spoken(view));
}

export async function take([file, ...others]) {
  sheet = null;
  showSheet(file.name);
  // What was chosen in one data sheet, or typed in its place, must not carry over to the next.
  for (const control of $$("#sheet-pdf input")) setText(control, "");
  try {
    sheet = { name: file.name, content: await attachment(file) };
    showSheet(file.name);
  } catch (error) {
    return refuse(error);
  }
  await attach(others);
  if (panel.card.dataset.state === "current") panel.reveal();
}

async function attach(chosen) {
  try {
    for (const file of chosen) extras.set(file.name, await attachment(file));
  } catch (error) {
    return refuse(error);
  }
  showChips($("#sheet-files"), extras, solve);
  changed();
  await solve();
}

export const save = () => ({ fields: saveForm(form), spec_sheet: sheet?.name ?? "", files: files() });

export function restore(state) {
  expectKeys(state, ["fields", "spec_sheet", "files"]);
  restoreForm(form, state.fields);
  extras = new Map(Object.entries(state.files ?? {}));
  const name = state.spec_sheet;
  sheet = extras.has(name) ? { name, content: extras.get(name) } : null;
  extras.delete(name);
  showSheet(sheet?.name);
  showChips($("#sheet-files"), extras, solve);
}

buildForm(form, {}, () => sheet && panel.wait(), solve);
onFiles($("#sheet-file"), take);
onFiles($("#sheet-extras"), attach);
fill(
  $("#sheet-sample"),
  SAMPLE.map((row, index) =>
    html(
      "tr",
      {},
      row.map((text) => html(index ? "td" : "th", { class: "text" }, text)),
    ),
  ),
);
$("#sheet-example").addEventListener("click", () => take([new File([SAMPLE.join("\n")], "example.csv")]));

// The editor, which runs any study.
import { anyAnswer } from "./answers.js";
import { spoken } from "./cautions.js";
import { $, fill, html } from "./dom.js";
import { addHelp } from "./editor/help.js";
import { Lines } from "./editor/lines.js";
import { clearErrors, onFiles, restoreForm, saveForm, showChips } from "./fields.js";
import { changed, expectKeys } from "./kept.js";
import { measure } from "./measure.js";
import { Panel, announce, explain } from "./panel.js";
import { attachment, get, question } from "./service.js";

const FIRST_EXAMPLE = "propeller-shaft";

const [form, editor, examples] = [$("#study-form"), $("#study-text"), $("#examples")];
const panel = new Panel($("#study-answer"));
const lines = new Lines(editor);
let files = new Map();
let loaded = ""; // the text as it was before any edit
let example = ""; // its name, until it is edited

function outdate(advice = "Press Run.") {
  panel.outdate(advice);
  $("#stop").hidden = true;
}

function slipItem({ place = "", message, line }) {
  const jump = line && html("button", { type: "button", onclick: () => lines.goTo(line) }, `Line ${line}`);
  return html("li", {}, jump, explain({ place: place.replace(/^toml(, line \d+$|, |$)/, ""), message }));
}

function refuse(error) {
  const slips = error.slips ?? [error];
  fill($("#study-error"), html("ul", { class: "slips" }, slips.map(slipItem)));
  editor.setAttribute("aria-invalid", "true");
  outdate("Mend the study, and run it again.");
  lines.mark(slips.map(({ line }) => line));
  if (slips[0].line) lines.goTo(slips[0].line);
}

async function run() {
  clearErrors(form);
  $("#stop").hidden = false;
  lines.mark([]);
  const view = await panel.ask(
    question("run", { toml: editor.value, files: Object.fromEntries(files) }, saveForm(form)),
    anyAnswer,
    refuse,
  );
  if (!view) return false;
  $("#stop").hidden = true;
  announce(spoken(view));
  return true;
}

const mayReplace = () => editor.value === loaded || confirm("Replace the study that you have edited?");

function nameExample(name) {
  examples.value = example = name;
  changed();
}

function load(text, name = "") {
  editor.value = text;
  loaded = editor.value;
  lines.follow();
  nameExample(name);
}

async function openExample(name) {
  panel.wait();
  const before = editor.value;
  const opened = await get(`v1/examples/${name}`);
  if (editor.value !== before) return; // something was typed or opened meanwhile
  files = new Map(Object.entries(opened.files));
  load(opened.toml, name);
  showChips($("#study-files"), files, outdate);
  run();
}

let listed = null;

async function listExamples() {
  const { rows } = await get("v1/examples");
  fill(
    examples,
    html("option", { value: "", disabled: true, selected: true }, "Choose…"),
    rows.map((row) => html("option", { value: row.example }, row.title)),
  );
  examples.value = example;
}

export async function solve() {
  try {
    await (listed ??= listExamples());
    await (editor.value ? run() : openExample(FIRST_EXAMPLE));
  } catch (error) {
    listed = null;
    refuse(error);
  }
}

export async function take(chosen) {
  panel.wait();
  try {
    for (const file of chosen) {
      if (!/\.(toml|json)$/i.test(file.name)) files.set(file.name, await attachment(file));
      else if (mayReplace()) load(await file.text());
    }
  } catch (error) {
    return refuse(error);
  }
  nameExample("");
  showChips($("#study-files"), files, outdate);
  solve();
}

export const save = () => ({ toml: editor.value, example, fields: saveForm(form), files: Object.fromEntries(files) });

export function restore(state) {
  expectKeys(state, ["toml", "example", "fields", "files"]);
  if (typeof state.toml !== "string") throw new TypeError("a study is text");
  restoreForm(form, state.fields);
  files = new Map(Object.entries(state.files ?? {}));
  load(state.toml, state.example ?? "");
  if (!example) loaded = ""; // it may be in no file
  showChips($("#study-files"), files, outdate);
}

export const isSample = () => example !== "";

$("[for=study-time]").after(measure("time", { id: "study-time", name: "time_limit", placeholder: "e.g. 10" }));
addHelp(() => lines.table());

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await run()) panel.reveal();
});
editor.addEventListener("input", () => {
  nameExample("");
  outdate();
});
editor.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
examples.addEventListener("change", () =>
  mayReplace() ? openExample(examples.value).catch(refuse) : (examples.value = example),
);
$("#study-cautions").addEventListener("change", run);
$("#study-time").addEventListener("input", () => outdate());
$("#stop").addEventListener("click", () => outdate("The solve was stopped."));
onFiles($("#study-file"), take);

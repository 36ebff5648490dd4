// The editor, which runs any study.
import { anyAnswer } from "./answers.js";
import { spoken } from "./cautions.js";
import { $, fill, html } from "./dom.js";
import { clearErrors, onFiles, showChips } from "./fields.js";
import { Panel, announce, explain } from "./panel.js";
import { attachment, get, question } from "./service.js";

const FIRST_EXAMPLE = "propeller-shaft";

const [form, editor, examples] = [$("#study-form"), $("#study-text"), $("#examples")];
const panel = new Panel($("#study-answer"));
let files = new Map();
let loaded = ""; // the text as it was before any edit

function outdate(advice = "Press Run.") {
  panel.outdate(advice);
  $("#stop").hidden = true;
}

function putCaretAtEndOf(line) {
  const end = editor.value.split("\n").slice(0, line).join("\n").length;
  editor.blur(); // only a fresh focus scrolls to the caret
  editor.setSelectionRange(end, end);
  editor.focus();
}

function slipItem({ place = "", message, line }) {
  const jump = line && html("button", { type: "button", onclick: () => putCaretAtEndOf(line) }, `Line ${line}`);
  return html("li", {}, jump, explain({ place: place.replace(/^toml(, line \d+$|, |$)/, ""), message }));
}

function refuse(error) {
  const slips = error.slips ?? [error];
  fill($("#study-error"), html("ul", { class: "slips" }, slips.map(slipItem)));
  editor.setAttribute("aria-invalid", "true");
  outdate("Mend the study, and run it again.");
  if (slips[0].line) putCaretAtEndOf(slips[0].line);
}

async function run() {
  clearErrors(form);
  $("#stop").hidden = false;
  const [cautions, limit] = [$("#study-cautions").value, $("#study-time").value.trim()];
  const settings = { ...(cautions && { cautions }), ...(limit && { time_limit: limit }) };
  const view = await panel.ask(
    question("run", { toml: editor.value, files: Object.fromEntries(files) }, settings),
    anyAnswer,
    refuse,
  );
  if (!view) return false;
  $("#stop").hidden = true;
  announce(spoken(view));
  return true;
}

const mayReplace = () => editor.value === loaded || confirm("Replace the study that you have edited?");

function load(text, example = "") {
  editor.value = text;
  loaded = editor.value;
  examples.value = example;
}

async function openExample(name) {
  panel.wait();
  const example = await get(`v1/examples/${name}`);
  files = new Map(Object.entries(example.files));
  load(example.toml, name);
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
  showChips($("#study-files"), files, outdate);
  solve();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (await run()) panel.reveal();
});
editor.addEventListener("input", () => {
  examples.value = "";
  outdate();
});
editor.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
examples.addEventListener("change", () =>
  mayReplace() ? openExample(examples.value).catch(refuse) : (examples.value = ""),
);
$("#study-cautions").addEventListener("change", run);
$("#study-time").addEventListener("input", () => outdate());
$("#stop").addEventListener("click", () => outdate("The solve was stopped."));
onFiles($("#study-file"), take);

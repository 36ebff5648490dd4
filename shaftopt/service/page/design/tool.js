// Design a shaft from what sits on it. The `editor` holds the state, which is posted as a `layout` like any study.
import { anyAnswer } from "../answers.js";
import { spoken } from "../cautions.js";
import { $, fill, html, resultName, saveAs } from "../dom.js";
import { onFiles } from "../fields.js";
import { changed } from "../kept.js";
import { Panel, announce, explain } from "../panel.js";
import { question, units } from "../service.js";
import { Editor } from "./editor.js";
import { layoutOf } from "./layout.js";
import { checked, stateOf } from "./opening.js";
import { placed, slipsOf } from "./slips.js";
import { reworded } from "./wording.js";

const TYPING_PAUSE = 500;
const CONVENTIONS =
  "A position is the middle of a seat. Power in drives the shaft, and the rest balances all the others. " +
  "The dial and the way of turning are seen from the left end, with 0° at the top.";
const EXAMPLE = {
  shaft: { title: "Gearbox countershaft", material: "42CrMo4-QT", speed: "390 rpm", bearing_life: "12000 h" },
  mounts: [
    { kind: "bearing", name: "left", position: "0 mm" },
    {
      kind: "gear",
      name: "wheel",
      position: "55 mm",
      width: "50 mm",
      flow: "power-in",
      power: "11 kW",
      pitch_diameter: "300 mm",
      direction: "0 deg",
    },
    {
      kind: "gear",
      name: "pinion",
      position: "195 mm",
      width: "60 mm",
      flow: "rest",
      pitch_diameter: "120 mm",
      direction: "180 deg",
    },
    { kind: "bearing", name: "right", position: "260 mm" },
  ],
};

const editor = new Editor(checked(EXAMPLE), onChange);
const card = html("section", { class: "card", id: "design-answer", "aria-label": "The designed shaft" });
const panel = new Panel(card);
const status = html("button", { type: "button", class: "status", onclick: reveal });
const opener = html("input", { type: "file", id: "design-file", class: "unseen", accept: ".toml,.json" });
const filing = html("div", { class: "error", role: "alert" });
let timer;

function tell(text, isBad = false) {
  status.textContent = text;
  status.classList.toggle("bad", isBad);
}

function reveal() {
  ($(".error:not(:empty)", form) ?? card).scrollIntoView({ block: "nearest" });
}

function outdate() {
  clearTimeout(timer);
  panel.wait();
  tell("Working…");
  if (editor.track.designed) editor.track.designed.isCurrent = false;
}

function onChange(goesOn) {
  outdate();
  fill(filing);
  changed();
  if (!editor.track.isHeld) timer = setTimeout(solve, goesOn ? TYPING_PAUSE : 0);
}

function refuse(slips) {
  editor.showSlips(slips);
  const [{ owner, message }] = slips;
  const text = owner?.name && !message.startsWith(`${owner.name} `) ? `${owner.name}: ${message}` : message;
  panel.outdate(text);
  tell(text, true);
}

/** The designed shaft, as the track draws it. */
function designed({ sketch, segments: steps }) {
  if (!sketch) return null;
  const seat = ({ x, width }) => {
    const position = x + sketch.lines[0].origin;
    const { diameter } = steps.findLast(({ start }) => start < position);
    return [sketch.stations.find((station) => station.x === x).name, { position, width, diameter }];
  };
  const seats = [...sketch.supports, ...sketch.wheels].filter(({ width }) => width);
  return { steps, mounts: new Map(seats.map(seat)), isCurrent: true };
}

function summary({ headline, good, cautions, designs: [{ governing, mounts }] }) {
  const limits = governing.length > 0 && good && ` · governed by ${governing.map((name) => resultName(name, mounts)).join(", ")}`;
  return `${cautions.length ? `⚠ ${cautions.map(({ check }) => check).join(", ")} · ` : ""}${headline}${limits || ""}`;
}

export async function solve() {
  outdate();
  editor.refresh();
  const { shaft, mounts } = editor.state;
  if (!mounts.length) {
    editor.showSlips([]);
    fill(panel.content);
    panel.outdate("Add two bearings, and what the shaft carries.");
    return tell("Add two bearings, and what the shaft carries");
  }
  const [slips, sent] = [slipsOf(editor.state), { shaft, mounts: [...mounts] }];
  if (slips.length) return refuse(slips);
  editor.showSlips([]);
  const onRefusal = (error) => refuse((error.slips ?? [error]).map((slip) => placed(slip, sent)));
  const render = (answer, asked) => anyAnswer(reworded(answer, sent), asked);
  const view = await panel.ask(question("run", layoutOf(sent, units())), render, onRefusal);
  if (!view) return;
  editor.track.designed = designed(view.designs[0]);
  editor.track.draw();
  tell(summary(view), !view.good);
  announce(spoken(view));
}

/** Gives the layout as a file to `use`. */
async function withFile(use) {
  try {
    const { toml, name } = await question("layout", layoutOf(editor.state, units())).view();
    use(new File([toml], name, { type: "application/toml" }));
  } catch (error) {
    fill(filing, explain(error));
  }
}

const toStudyEditor = (file) => dispatchEvent(new CustomEvent("handover", { detail: { name: "study", files: [file] } }));

export async function take([file]) {
  try {
    const { data } = await question("layout", { toml: await file.text() }).view();
    editor.replace(stateOf(data));
  } catch (error) {
    const elsewhere = html(
      "button",
      { type: "button", onclick: () => toStudyEditor(file) },
      "Open it in the study editor",
    );
    fill(filing, `${file.name} was not opened. ${explain(error)} `, elsewhere);
  }
}

export const save = () => structuredClone(editor.state);

export function restore(state) {
  editor.track.designed = null;
  editor.load(checked(state));
}

/** Within a field of text, the browser has its own undo. */
function onKey(event) {
  const isOurs = !$("#design-tool").hidden && event.target.type !== "text" && (event.ctrlKey || event.metaKey);
  if (!isOurs || !/^[zy]$/i.test(event.key)) return;
  event.preventDefault();
  editor.travel(event.shiftKey || event.key === "y" ? "redo" : "undo");
}

const form = html(
  "form",
  { class: "inputs", "aria-label": "Layout", novalidate: true, onsubmit: (event) => event.preventDefault() },
  html("div", { class: "toolbar" }, html("h2", {}, "Shaft"), editor.undo, editor.redo, editor.clear),
  editor.basics,
  html("div", { class: "bench" }, editor.track.palette, editor.track.element),
  editor.error,
  editor.list,
  html("p", { class: "hint" }, CONVENTIONS),
  editor.settings,
  html("div", { "data-title-block": true }),
  html(
    "div",
    { class: "actions" },
    html(
      "button",
      { type: "button", class: "download", "aria-label": "Download Layout file", onclick: () => withFile(saveAs) },
      "Layout file",
    ),
    html("button", { type: "button", onclick: () => withFile(toStudyEditor) }, "Open in the study editor"),
    html("label", { class: "link" }, opener, "Open a layout file"),
  ),
  filing,
  status,
);
fill($("#design-tool"), form, html("div", { class: "answers" }, card));
onFiles(opener, take);
// The status stands in for the top of the answer, while that is out of sight.
const top = card.insertAdjacentElement("afterbegin", html("div", { class: "unseen" }));
const hideStatus = (entries) => (status.hidden = entries.at(-1).isIntersecting);
new IntersectionObserver(hideStatus, { rootMargin: "40px 0px -120px" }).observe(top);
addEventListener("keydown", onKey);

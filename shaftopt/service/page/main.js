// Switches between the tools, opens links, and hands dropped files to the right one.
import * as design from "./design/tool.js";
import { $, $$, fill, html } from "./dom.js";
import { copyLink, offerAside, openLink, resume, startAgain } from "./keeping/work.js";
import { get } from "./service.js";
import * as sheet from "./sheet-tool.js";
import * as size from "./size-tool.js";
import * as study from "./study-tool.js";
import { addTitleBlock } from "./title-block.js";

const tools = { size, design, sheet, study };
const upToDate = new Set();
const current = () => Object.keys(tools).find((name) => location.hash === `#${name}`) ?? "size";

function show() {
  for (const name of Object.keys(tools)) {
    $(`#${name}-tool`).hidden = name !== current();
    $(`nav [href="#${name}"]`).setAttribute("aria-current", name === current() ? "page" : "false");
  }
  offerAside(current(), showAfresh);
  if (!upToDate.has(current())) tools[current()].solve();
  upToDate.add(current());
}

function showAfresh() {
  upToDate.delete(current());
  show();
}

/** A link's work leaves the address once it is open, so that a reload does not undo what is typed next. */
async function follow() {
  const [, name, link] = /^#([^=]*)=(.*)/s.exec(location.hash) ?? [];
  if (link === undefined) return show();
  history.replaceState(null, "", Object.hasOwn(tools, name) ? `#${name}` : "#size");
  await openLink(name, link);
  showAfresh();
}

/** A tool solves once it has taken the files, so showing it must not solve too. */
function handOver({ name, files }) {
  upToDate.add(name);
  location.hash = name;
  tools[name].take(files);
}

Object.keys(tools).forEach(addTitleBlock);
resume(tools);
addEventListener("hashchange", follow);
$("#units").addEventListener("change", () => {
  upToDate.clear();
  show();
});
$("#copy-link").addEventListener("click", () => copyLink(current()));
$("#start-again").addEventListener("click", () => startAgain(current()) && showAfresh());

// A table of speeds and torques could be a curve or a list of shafts, so the user says which by where it lands.
const zones = $("#drop-zones");
const light = (target) => $$("[data-takes]").forEach((zone) => zone.classList.toggle("over", zone.contains(target)));

addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  zones.hidden = false;
  light(event.target);
});
zones.addEventListener("dragleave", (event) => (zones.hidden = !event.relatedTarget));
zones.addEventListener("pointermove", () => (zones.hidden = true));
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  zones.hidden = true;
  const name = event.target.closest("[data-takes]")?.dataset.takes.replace("curve", "size");
  if (name) handOver({ name, files: [...event.dataTransfer.files] });
});
addEventListener("handover", ({ detail }) => handOver(detail));

follow();
get("page/materials").then(
  ({ rows }) =>
    fill(
      $("#materials"),
      rows.map(({ name, label }) => html("option", { value: name }, label)),
    ),
  () => {}, // the sizing reports the same fault, and a material can be typed without the list
);

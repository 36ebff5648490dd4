// The work of each tool: kept as it changes, copied as a link, and set aside when other work takes its place.
import { $, fill, html } from "../dom.js";
import { expectKeys, picks } from "../kept.js";
import { units } from "../service.js";
import { restoreTitle, titleOf } from "../title-block.js";
import { tooLarge } from "./files.js";
import { LaterVersion, linkTo, workOfLink } from "./link.js";
import { read, readAside, write, writeAside, writeWork } from "./storage.js";

const PAUSE = 300;

let tools = {};
const starts = {}; // by tool, its work before anything is typed
const written = {}; // by tool, as JSON
const linked = {}; // by tool, the work of the last link, which that link can give again
const lacking = {}; // by tool, the files that its work was kept or sent without

const workOf = (name) => ({ state: tools[name].save(), title: titleOf(name), picks: { ...picks[name] } });
const isSame = (a, b) => Boolean(a && b) && JSON.stringify([a.state, a.title]) === JSON.stringify([b.state, b.title]);

function isUntouched(name) {
  const work = workOf(name);
  return isSame(tools[name].isSample?.() ? { ...work, state: starts[name].state } : work, starts[name]);
}

function setUnits(system) {
  if (system === units()) return;
  $(`#units [value=${system === "US" ? "US" : "SI"}]`).checked = true;
  $("#units").dispatchEvent(new Event("change"));
}

function apply(name, work) {
  expectKeys(work, ["state", "title", "picks", "units", "missing"]);
  tools[name].restore(structuredClone(work.state));
  restoreTitle(name, work.title ?? {});
  picks[name] = { ...work.picks };
}

function tell(tone, ...text) {
  const close = html("button", { type: "button", class: "close", "aria-label": "Close", onclick: hush }, "×");
  fill($("#notice"), html("div", { class: `notice ${tone}` }, html("p", {}, text), close));
}

const hush = () => fill($("#notice"));

/** A link is of one tool's work, as it was. */
const dropLink = () => $("#link") && hush();

function keep() {
  for (const name of Object.keys(tools)) {
    const work = workOf(name);
    const text = JSON.stringify(work);
    if (text === written[name]) continue;
    written[name] = text;
    dropLink();
    const kept = writeWork(name, work);
    const lack = kept ? kept.missing && tooLarge(kept.missing) : "This work is too large, or storage is off,";
    if (lack && lack !== lacking[name]) tell("caution", `${lack} for the browser to keep. A reload will lose it.`);
    lacking[name] = lack;
  }
}

/** Takes up the work that was kept. */
export function resume(all) {
  tools = all;
  for (const name of Object.keys(tools)) starts[name] = workOf(name);
  setUnits(read("units") ?? "SI");
  for (const name of Object.keys(tools)) {
    const work = read(name);
    try {
      if (work) apply(name, work);
      if (work?.missing) tell("caution", `${tooLarge(work.missing)} to have been kept. Attach it again.`);
    } catch {
      apply(name, starts[name]);
      tell("bad", "Some of the work that was kept cannot be read, so its tool starts again.");
    }
    written[name] = JSON.stringify(workOf(name));
  }
  let timer;
  for (const type of ["input", "change", "click", "workchanged"]) {
    addEventListener(type, () => (clearTimeout(timer), (timer = setTimeout(keep, PAUSE))), { capture: true });
  }
  addEventListener("pagehide", keep);
  addEventListener("visibilitychange", keep);
  addEventListener("hashchange", dropLink);
  $("#units").addEventListener("change", () => {
    write("units", units());
    dropLink();
  });
}

/** Puts `work` in the place of a tool's own, which `aside` then adds to a list. Throws, and changes nothing, if it is unfit. */
function replace(name, work, aside = (own) => [...own, ...readAside(name)]) {
  const [before, untouched] = [{ ...workOf(name), units: units() }, isUntouched(name)];
  try {
    apply(name, work);
  } catch (error) {
    apply(name, before);
    throw error;
  }
  const known = untouched || [workOf(name), linked[name], ...readAside(name)].some((one) => isSame(one, before));
  const isSafe = writeAside(name, aside(known ? [] : [before])) || known;
  if (!isSafe && !confirm("The browser has no room to set your present work aside. Replace it even so?")) {
    apply(name, before);
    return false;
  }
  setUnits(work.units ?? units());
  hush();
  keep();
  return true;
}

export async function openLink(name, text) {
  try {
    const work = await workOfLink(text);
    if (!replace(name, work)) return;
    linked[name] = workOf(name);
    if (work.missing) tell("caution", `${tooLarge(work.missing)} for a link. Ask its sender for it, and attach it.`);
  } catch (error) {
    const cause =
      error instanceof LaterVersion
        ? "This link is from a later shaftopt. Upgrade to open it."
        : "This link is damaged, perhaps cut short. Ask for it again.";
    tell("bad", `${cause} Your own work is as it was.`);
  }
}

export async function copyLink(name) {
  keep();
  const link = await linkTo(name, { ...workOf(name), units: units() });
  if (!link) return tell("bad", "This work is too large for a link. Download its study file, and send that.");
  // The clipboard is closed to a page that comes from another machine by plain HTTP.
  const copied = await navigator.clipboard?.writeText(link.address).then(() => true, () => false);
  const lack = link.missing && ` ${tooLarge(link.missing)} for a link, so send it beside the link.`;
  const field = html("input", { id: "link", readonly: true, value: link.address, "aria-label": "Link" });
  tell(lack ? "caution" : "", copied ? "The link is copied." : "Copy this link.", lack, field);
  field.select();
}

export const startAgain = (name) => replace(name, starts[name]);

/** Offers what has been set aside in this tool. `onReplaced` is called once some is brought back. */
export function offerAside(name, onReplaced) {
  const [latest, ...older] = readAside(name);
  const bringBack = () => replace(name, latest, (own) => [...older, ...own]) && onReplaced();
  const discard = () => {
    writeAside(name, older);
    offerAside(name, onReplaced);
  };
  fill(
    $("#aside"),
    latest &&
      html(
        "div",
        { class: "notice" },
        html("p", {}, "Your earlier work in this tool is set aside", older.length > 0 && `, with ${older.length} more`, "."),
        html("button", { type: "button", onclick: bringBack }, "Bring it back"),
        html("button", { type: "button", onclick: discard }, "Discard it"),
      ),
  );
}

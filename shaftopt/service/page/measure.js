// A field with its unit beside it. A bare number takes that unit, and a typed unit stands over it.
import { $, $$, VERBATIM, html } from "./dom.js";
import { units } from "./service.js";

// In SI and in US units.
const UNITS = {
  angle: ["deg", "deg"],
  density: ["kg/m³", "lb/in³"],
  displacement: ["cm³/rev", "in³/rev"],
  force: ["N", "lbf"],
  inertia: ["kg·m²", "lb·in²"],
  length: ["mm", "in"],
  life: ["h", "h"],
  mass: ["kg", "lb"],
  modulus: ["GPa", "ksi"],
  power: ["kW", "hp"],
  pressure: ["bar", "psi"],
  rate: ["N/mm", "lbf/in"],
  speed: ["rpm", "rpm"],
  stress: ["MPa", "ksi"],
  time: ["s", "s"],
  torque: ["N·m", "lbf·ft"],
  twist_rate: ["deg/m", "deg/ft"],
};
// Such as 30, 1,5, 1 7/8, 1⅞ and 2e3. The service reads the number.
const BARE = /^[-+−]?(?:[\d\s.,/'⁄-]*[\d¼-¾⅐-⅞]\.?)(?:[eE][-+]?\d+)?$/;

export const unitOf = (kind) => UNITS[kind][units() === "US" ? 1 : 0];

// The service refuses 1.500 as a length, a speed or a life, but reads it as 1.5 in the other kinds.
const GROUPED = /^[-+−]?[1-9]\d{0,2}\.\d{3}(?![\d,.])/;
const UNGROUPED_KINDS = ["angle", "length", "life", "speed", "time", "twist_rate"];
const IMPROPER = /^(\d{2,3})\/(\d\d?)(?!\d)/; // 17/8 may be 1 7/8 without its space

/** How a number is read, where it may have been meant otherwise. */
function readingOf(text, kind) {
  const [grouped] = text.match(GROUPED) ?? [];
  if (grouped && !UNGROUPED_KINDS.includes(kind)) return `${Number(grouped.replace("−", "-"))}, not ${grouped.replace(".", "")}`;
  const [over, under] = text.match(IMPROPER)?.slice(1).map(Number) ?? [];
  return under && over > under ? `= ${Math.floor(over / under)} ${over % under}/${under}` : "";
}

function showUnit(input) {
  const text = input.value.trim();
  input.nextElementSibling.textContent = text && !BARE.test(text) ? "" : input.dataset.unit;
  input.parentElement.dataset.reading = readingOf(text, input.dataset.kind);
}

/** What an input says, with its unit: to send, and to keep. */
export function textOf(input) {
  const text = input.value.trim();
  return input.dataset.unit && BARE.test(text) ? `${text} ${input.dataset.unit}` : text;
}

/** The reverse of `textOf`. */
export function setText(input, text) {
  input.value = text;
  if (!input.dataset.kind) return;
  const unit = (input.dataset.unit = unitOf(input.dataset.kind));
  const number = input.value.slice(0, -unit.length - 1);
  if (input.value.endsWith(` ${unit}`) && BARE.test(number)) input.value = number;
  showUnit(input);
}

/** A box that holds an input with these attributes, and its unit. */
export function measure(kind, attributes = {}, text = "") {
  const input = html("input", { ...VERBATIM, ...attributes, "data-kind": kind });
  const box = html("span", { class: "measure" }, input, html("span", { class: "unit", onclick: () => input.focus() }));
  input.addEventListener("input", () => showUnit(input));
  setText(input, text);
  return box;
}

/** A number keeps its meaning when the units are switched: its old unit is written into the field. */
const followUnits = () => $$(".measure input").forEach((input) => setText(input, textOf(input)));

$("#units").addEventListener("change", followUnits, { capture: true });

// The fields of a sizing: building them, reading them, and putting an error beside one.
import { CAUTION_MODES } from "./cautions.js";
import { $, $$, VERBATIM, fill, html, sentence } from "./dom.js";
import { expectKeys } from "./kept.js";
import { measure, setText, textOf } from "./measure.js";
import { explain } from "./panel.js";
import { units } from "./service.js";

const TYPING_PAUSE = 350;
const STOCK = [
  "metric-bar",
  "metric-tube",
  "inch-bar",
  "inch-tube",
  "pipe",
  "bearing-bores",
  "shaft-ends",
  "r10",
  "r20",
  "r40",
];

// The value and the label of each option.
const CHOICES = {
  catalog: [["", "Standard bar"], ...STOCK.map((stock) => [stock, stock])],
  cautions: CAUTION_MODES,
};
const SWITCHES = ["keyway", "sudden_stop"];

// The label, the kind of unit beside it, and a hint in SI and in US units.
const FIELDS = {
  power: ["Power", "power", "e.g. 15", "e.g. 20"],
  speed: ["Speed", "speed", "e.g. 1450", "e.g. 1750"],
  torque: ["Torque", "torque", "e.g. 300", "e.g. 220"],
  displacement: ["Displacement", "displacement", "e.g. 100", "e.g. 6"],
  pressure: ["Pressure drop", "pressure", "e.g. 200", "e.g. 3000"],
  inertia: ["Inertia", "inertia", "e.g. 2", "e.g. 7000"],
  run_up_time: ["Run-up time", "time", "e.g. 3"],
  sudden_stop: ["It stops dead"],
  gear_ratio: ["Gear ratio", "", "none"],
  service_factor: ["Service factor", "", "none"],
  efficiency: ["Efficiency", "", "e.g. 95 %"],
  material: ["Material", "", "e.g. 42CrMo4", "e.g. 1045"],
  length: ["Length", "length", "e.g. 1200", "e.g. 48"],
  diameter: ["Diameter", "length", "e.g. 30", "e.g. 1 7/8"],
  bore: ["Bore", "length", "solid"],
  wall: ["Or wall", "length", "solid"],
  catalog: ["Stock sizes"],
  bore_ratio: ["Bore ratio", "", "solid"],
  safety_factor: ["Safety factor", "", "e.g. 2"],
  max_twist: ["Max twist", "angle", "2, or 1 deg/m", "2, or 0.3 deg/ft"],
  max_stress: ["Max shear stress", "stress", "e.g. 40", "e.g. 6"],
  cautions: ["Cautions"],
  bending_moment: ["Bending moment", "torque", "e.g. 120", "e.g. 90"],
  top_speed: ["Shaft’s top speed", "speed", "e.g. 3000"],
  joint_angle: ["Universal joint angle", "angle", "e.g. 15"],
  cross_hole: ["Cross hole diameter", "length", "e.g. 6", "e.g. 1/4"],
  keyway: ["It has a keyway"],
  yield_strength: ["Yield strength", "stress", "e.g. 350", "e.g. 50"],
  shear_yield_strength: ["Shear yield strength", "stress", "e.g. 200", "e.g. 29"],
  shear_modulus: ["Shear modulus", "modulus", "e.g. 80", "e.g. 11500"],
  density: ["Density", "density", "e.g. 7850", "e.g. 0.284"],
  speed_column: ["Speed column", "", "automatic"],
  torque_column: ["Torque column", "", "automatic"],
  power_column: ["Power column", "", "automatic"],
  speed_unit: ["Speed unit", "", "from the header"],
  torque_unit: ["Torque unit", "", "from the header"],
  power_unit: ["Power unit", "", "from the header"],
  sheet: ["Workbook tab", "", "automatic"],
  variant: ["Variant", "", "all"],
  page: ["Page", "", "all"],
};

function controlOf(name, shared, value) {
  const kind = FIELDS[name][1];
  if (name in CHOICES) {
    return html("select", shared, CHOICES[name].map(([value, text]) => html("option", { value }, text)));
  }
  if (SWITCHES.includes(name)) return html("input", { ...shared, type: "checkbox", checked: value });
  if (kind) return measure(kind, shared, value);
  return html("input", { ...shared, ...VERBATIM, value, list: name === "material" && "materials" });
}

function field(form, name, value) {
  const [id, label] = [`${form.id}-${name}`, FIELDS[name][0]];
  const control = controlOf(name, { id, name, "data-field": true, "aria-describedby": `${id}-error` }, value);
  return html(
    "div",
    { class: "field", "data-place": name },
    SWITCHES.includes(name)
      ? html("label", { class: "check" }, control, label)
      : [html("label", { for: id }, label), control],
    html("p", { class: "error", id: `${id}-error`, role: "alert" }),
  );
}

function showHints(form) {
  for (const control of $$("input[data-field]", form)) {
    const [, , metric = "", customary = metric] = FIELDS[control.name];
    control.placeholder = units() === "US" ? customary : metric;
  }
}

/** Calls `onEdit` at every keystroke, and `onSettled` once typing pauses. */
export function buildForm(form, values, onEdit, onSettled) {
  for (const group of $$("[data-fields]", form)) {
    fill(
      group,
      group.dataset.fields.split(" ").map((name) => field(form, name, values[name])),
    );
  }
  let timer;
  const settleIn = (delay) => {
    onEdit();
    clearTimeout(timer);
    timer = setTimeout(onSettled, delay);
  };
  form.addEventListener(
    "input",
    ({ target }) => target.type === "file" || settleIn(target.type === "text" ? TYPING_PAUSE : 0),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    settleIn(0);
  });
  $("#units").addEventListener("change", () => showHints(form));
  showHints(form);
}

const inUse = (element) => !element.closest("form [hidden]");

export function readForm(form) {
  const entries = $$("[data-field]", form)
    .filter(inUse)
    .map((control) => [control.name, control.type === "checkbox" ? control.checked : textOf(control)]);
  // A folded group must not hide that it has a say.
  for (const group of $$("details:has([data-field])", form)) {
    const count = entries.filter(([name, value]) => value && $(`[name=${name}]`, group)).length;
    $("summary", group).dataset.count = count ? `${count} set` : "";
  }
  return Object.fromEntries(entries.filter(([, value]) => value));
}

/** All that a form holds, in use or not, for `restoreForm`. */
export function saveForm(form) {
  const held = (control) => (control.type === "checkbox" ? control.checked : textOf(control));
  const entries = $$("[name]:not([type=radio]:not(:checked))", form).map((control) => [control.name, held(control)]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

export function restoreForm(form, values) {
  const controls = $$("[name]", form);
  expectKeys(values, controls.map((control) => control.name));
  for (const control of controls) {
    const value = values[control.name];
    if (control.type === "checkbox") control.checked = value === true;
    else if (control.type === "radio") control.checked = value ? value === control.value : control.defaultChecked;
    else setText(control, value ?? control.options?.[0].value ?? "");
  }
  const held = saveForm(form);
  if (Object.entries(values).some(([name, value]) => value && !held[name])) throw new TypeError("no such choice");
  clearErrors(form);
}

export function clearErrors(form) {
  for (const message of $$(".error", form)) message.textContent = "";
  for (const control of $$("[aria-invalid]", form)) control.removeAttribute("aria-invalid");
}

/** Beside the field that it names, or else beside `fallback`. */
export function showError(form, error, fallback = "") {
  clearErrors(form);
  const at = (place) => $$("[data-place]", form).find((one) => one.dataset.place === place && inUse(one));
  const own = error.place && at(error.place);
  const home = own || at(fallback) || at("");
  ($(".error", home) ?? home).textContent = own ? sentence(error.message) : explain(error);
  $("input, select, textarea", home)?.setAttribute("aria-invalid", "true");
  home.closest("details")?.setAttribute("open", "");
}

export function onFiles(input, take) {
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = ""; // so that the same file, once mended, can be chosen again
    if (files.length) take(files);
  });
}

/** With no `name`, it asks for a file again. */
export function showChosen(input, name) {
  const texts = $$("strong, span", input.parentElement);
  texts.forEach((text, index) => {
    text.dataset.unchosen ??= text.textContent;
    text.textContent = name ? [name, "Choose or drop another"][index] : text.dataset.unchosen;
  });
}

/** Lists attached files, each with a button that removes it. */
export function showChips(list, files, onRemove) {
  const chip = (name) => {
    const remove = () => {
      files.delete(name);
      showChips(list, files, onRemove);
      onRemove();
    };
    return html(
      "li",
      {},
      name,
      html("button", { type: "button", "aria-label": `Remove ${name}`, onclick: remove }, "×"),
    );
  };
  fill(list, [...files.keys()].map(chip));
}

// The fields of a mount and of the whole shaft. A field counts only where its `when` holds, and only then is it shown.
import { CAUTION_MODES } from "../cautions.js";

export const KINDS = ["bearing", "gear", "pulley", "sprocket", "coupling", "disk"];
const WHEELS = ["gear", "pulley", "sprocket"];
const HUBS = KINDS.slice(1);

const FLOWS = [
  ["power-in", "Power in"],
  ["power-out", "Power out"],
  ["torque-in", "Torque in"],
  ["torque-out", "Torque out"],
  ["rest", "The rest"],
];
// Each factor is the top of the usual range for that belt.
const BELTS = [
  ["2", "V-belt, pull × 2"],
  ["1.3", "Timing, pull × 1.3"],
  ["3", "Flat with a tensioner, pull × 3"],
  ["4", "Flat, pull × 4"],
  ["factor", "Own pull factor"],
  ["tensions", "By its tensions"],
];
const TEETH = [["spur", "Spur"], ["helical", "Helical"], ["bevel", "Bevel"]];
const HANDS = [["", "Choose…"], ["right", "Right"], ["left", "Left"]];
const APEXES = [["", "Choose…"], ["+x", "Leftward"], ["-x", "Rightward"]]; // by the thrust

/** The first of a field's choices stands where none is made. */
export const valueOf = (owner, { key, choices }) => owner[key] ?? choices?.[0][0] ?? "";

const flows = (form) => (mount) => mount.flow?.startsWith(form);
const has = (key, value) => (mount) => mount[key] === value;
const [isHelical, isBevel] = [has("teeth", "helical"), has("teeth", "bevel")];
const [byFactor, byTensions] = [has("belt", "factor"), has("belt", "tensions")];
const isRated = (mount) => mount.bearing?.toLowerCase() !== "none";
const isKeyed = (mount) => mount.flow !== "none";

// `unit` is a kind of measure.js, or "number". `isRare` folds a field away while it is empty.
// `isOwn` marks one that is no key of a layout, and that layout.js puts in other terms.
const MOUNT_FIELDS = [
  { key: "name", label: "Name", of: KINDS, isNeeded: true },
  { key: "position", label: "Position", of: KINDS, unit: "length", isNeeded: true },
  { key: "width", label: "Width", of: KINDS, unit: "length", hint: "auto" },
  { key: "locates", label: "Locates", of: ["bearing"], isSwitch: true, isOwn: true },
  { key: "flow", label: "Drive", of: [...WHEELS, "coupling"], choices: FLOWS, isOwn: true },
  { key: "flow", label: "Drive", of: ["disk"], choices: [["none", "None"], ...FLOWS], isOwn: true },
  { key: "power", label: "Power", of: HUBS, unit: "power", when: flows("power"), isNeeded: true },
  { key: "torque", label: "Torque", of: HUBS, unit: "torque", when: flows("torque"), isNeeded: true },
  { key: "pitch_diameter", label: "Pitch diameter", of: WHEELS, unit: "length", isNeeded: true },
  { key: "direction", label: "Direction to mate", of: WHEELS, unit: "angle", hasDial: true },
  { key: "teeth", label: "Teeth", of: ["gear"], choices: TEETH, isOwn: true },
  { key: "helix_angle", label: "Helix angle", of: ["gear"], unit: "angle", when: isHelical, isNeeded: true },
  { key: "hand", label: "Hand", of: ["gear"], choices: HANDS, when: isHelical, isNeeded: true },
  { key: "cone_angle", label: "Cone angle", of: ["gear"], unit: "angle", when: isBevel, isNeeded: true },
  { key: "thrust", label: "Apex", of: ["gear"], choices: APEXES, when: isBevel, isNeeded: true },
  { key: "belt", label: "Belt", of: ["pulley"], choices: BELTS, isWide: true, isOwn: true },
  { key: "pull_factor", label: "Pull factor", of: ["pulley"], unit: "number", when: byFactor, isNeeded: true },
  { key: "tension_ratio", label: "Tension ratio", of: ["pulley"], unit: "number", when: byTensions, isNeeded: true },
  { key: "wrap_angle", label: "Wrap angle", of: ["pulley"], unit: "angle", hint: "180", when: byTensions },
  { key: "pull_factor", label: "Pull factor", of: ["sprocket"], unit: "number", hint: "1" },
  { key: "mass", label: "Mass", of: ["disk"], unit: "mass" },
  { key: "pressure_angle", label: "Pressure angle", of: ["gear"], unit: "angle", hint: "20", isRare: true },
  { key: "diameter", label: "Seat diameter", of: KINDS, unit: "length", hint: "auto", isRare: true },
  { key: "bearing", label: "Designation", of: ["bearing"], hint: "auto", isRare: true },
  { key: "bearing_life", label: "Own life", of: ["bearing"], unit: "life", when: isRated, isRare: true },
  { key: "stiffness", label: "Radial stiffness", of: ["bearing"], unit: "rate", hint: "rigid", isRare: true },
  { key: "clamped", label: "Clamped", of: ["bearing"], isSwitch: true, isRare: true },
  { key: "mass", label: "Mass", of: [...WHEELS, "coupling"], unit: "mass", isRare: true },
  { key: "inertia", label: "Inertia", of: HUBS, unit: "inertia", isRare: true },
  { key: "force_y", label: "Force up, y", of: HUBS, unit: "force", isRare: true },
  { key: "force_z", label: "Force to you, z", of: HUBS, unit: "force", isRare: true },
  { key: "axial_force", label: "Force right, x", of: HUBS, unit: "force", isRare: true },
  { key: "key_yield_strength", label: "Key’s yield", of: HUBS, unit: "stress", when: isKeyed, isRare: true },
];

export const fieldsOf = (kind) => MOUNT_FIELDS.filter((field) => field.of.includes(kind));

const TURNS = [["clockwise", "Clockwise"], ["anticlockwise", "Anticlockwise"]];
const TREATED = [["", "Before turning"], ["after turning", "After turning"]];
const SEATS = [["", "As the units"], ["metric", "Metric"], ["inch", "Inch"]];
const CRITERIA = [
  ["", "Goodman"],
  ["gerber", "Gerber"],
  ["soderberg", "Soderberg"],
  ["elliptic", "Elliptic"],
  ["din743", "DIN 743"],
];
const FINISHES = [["", "Machined"], ["ground", "Ground"], ["hot_rolled", "Hot rolled"], ["forged", "Forged"]];
const LIES = [["", "Either way"], ["level", "Level"], ["upright", "Upright"]];
const hasFinish = (shaft) => shaft.criterion !== "din743";
const hasGear = (_, mounts) => mounts.some(has("kind", "gear"));

// By the heading that they stand under. `table` is where a layout has the key, if not at its top.
export const SHAFT_FIELDS = {
  Shaft: [
    { key: "speed", label: "Speed", table: "layout", unit: "speed" },
    { key: "turns", label: "Seen from the left", choices: TURNS, isOwn: true },
    { key: "material", label: "Material", list: "materials", isNeeded: true },
    { key: "bearing_life", label: "Bearing life", table: "layout", unit: "life", hint: "20000" },
    { key: "service_factor", label: "Service factor", table: "layout", unit: "number", hint: "none" },
    { key: "lies", label: "The shaft lies", choices: LIES, isOwn: true },
    { key: "title", label: "Title", isWide: true },
  ],
  Limits: [
    { key: "safety_factor", label: "Yield factor ≥", table: "limits", unit: "number", hint: "2" },
    { key: "fatigue_factor", label: "Fatigue factor ≥", table: "limits", unit: "number", hint: "auto" },
    { key: "slope", label: "Bearing slope ≤", table: "limits", unit: "angle", hint: "0.0573" },
    { key: "gear_slope", label: "Gear slope ≤", unit: "angle", hint: "0.0286", when: hasGear, isOwn: true },
    { key: "lateral_deflection", label: "Deflection ≤", table: "limits", unit: "length", hint: "any" },
    { key: "twist", label: "Twist ≤", table: "limits", unit: "angle", hint: "any" },
    { key: "twist_rate", label: "Twist rate ≤", table: "limits", unit: "twist_rate", hint: "any" },
    { key: "critical_speed", label: "Critical speed ≥", table: "limits", unit: "speed", hint: "any" },
    { key: "cautions", label: "Cautions", choices: CAUTION_MODES },
  ],
  "Bore, seats, fatigue and heat treatment": [
    { key: "bore", label: "Bore", table: "layout", unit: "length", hint: "solid" },
    { key: "seats", label: "Seat sizes", table: "layout", choices: SEATS },
    { key: "criterion", label: "Fatigue by", table: "fatigue", choices: CRITERIA },
    { key: "finish", label: "Finish", table: "fatigue", choices: FINISHES, when: hasFinish },
    { key: "reliability", label: "Bearing reliability", table: "layout", unit: "number", hint: "0.9" },
    { key: "key_yield_strength", label: "Keys’ yield", table: "layout", unit: "stress" },
    { key: "endurance_limit", label: "Endurance limit", unit: "stress", hint: "auto", isOwn: true },
    { key: "blank_diameter", label: "Blank diameter", unit: "length", hint: "auto" },
    { key: "heat_treated", label: "Heat treated", choices: TREATED, isWide: true },
    { key: "shear_deformation", label: "Shear deformation", isSwitch: true, isWide: true },
  ],
};
export const shaftFields = Object.values(SHAFT_FIELDS).flat();

export const counts = (field, owner, mounts) => field.when?.(owner, mounts) ?? true;

export const HELP = {
  position: "The middle of its seat, from any origin",
  width: "The length of its seat",
  locates: "It holds the shaft along its axis, and takes all thrust",
  flow: "In drives the shaft, and out is driven by it. The rest balances all the others.",
  pitch_diameter: "Of a bevel gear, the mean one",
  direction: "Towards the mating wheel: clockwise from the top, seen from the left end",
  cone_angle: "Half the angle of its pitch cone. The teeth are taken as straight.",
  thrust: "The teeth push the shaft away from the apex of the cone",
  pull_factor: "The pull over the tangential force; for a chain, usually 1.2 to 1.5",
  tension_ratio: "Tight side over slack",
  bearing: "Such as 6206; or none, for a seat with no rated bearing",
  clamped: "It holds the slope at zero",
  key_yield_strength: "Of keys and hubs; 300 MPa unless given",
  turns: "The way that the shaft turns, seen from its left end",
  material: "A grade, or ? to have one chosen",
  cautions: "Cautions check what you have not limited, such as whirl and weight",
  endurance_limit: "The corrected fatigue strength, which any material but steel needs",
  blank_diameter: "Of the heat-treated bar that the shaft is cut from, whose strength it takes",
  lies: "On a level shaft, its own weight and that of its parts act along −y",
};

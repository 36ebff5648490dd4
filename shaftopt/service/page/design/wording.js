// The service words its cures for a layout file. Here they are put in terms of the Design tool's fields.

const BALANCE = "Mend one, or set the drive of one to “The rest”.";
const CURES = [
  [/A take-off is negative: .*|These include their factors: .*/, BALANCE],
  [/Add the mount that takes the (\w+), such as .*/, "Add the part that takes the $1, or set its drive to “The rest”."],
  [/Add two mounts with kind = "bearing"/, "Add two"],
  [/Add another mount with kind = "bearing"; .*/, "Add another; or, for a cantilever, make this one clamped."],
  [/ ?Add speed = "… rpm" under \[layout\]\./, " Give the speed."],
  [/ Or write fatigue = "none".*/, ""],
  [/; or offer only rollers.*/, "."],
  [/, or offer larger bearings with bearing = \{.*?\}/, ""],
  [/write bearing = "none" to rate none/, "type none as its designation, to rate no bearing"],
  [/Give its mass, or its outside_diameter/, "Give its mass, a force or a drive"],
  [/See `shaftopt catalog materials`.*|Name one: (?:[^,]+, ){12}.*/, "Choose one from the list."],
  [/: material = \{ grade.*/, ", as the endurance limit."],
  [/ For one in no list, .*/, ""],
  [/Leave out bearing to/, "Empty its designation to"],
  [/leave width out/, "leave its width empty"],
  [/Limit twist_rate with it/, "Give it as the twist rate"],
  [/Write self_weight = true to size for it, or false if the shaft is upright/, "Say how the shaft lies: level or upright"],
  [/unless self_weight = true/, "unless the shaft lies level"],
  [/Write shear_deformation = true at the top of the study/, "Tick “Shear deformation”"],
  [/heat_treated = "after turning"/, "heat treatment after turning"],
  [/no bending or alternating_torque is given/, "nothing bends the shaft"],
  [/ seats and steps under \[layout\] name other sizes\./, ""],
  [/A limit on "[^"]+\.slope", or on slope for every bearing, replaces/, "A bearing slope of your own replaces"],
  [/A limit on "[^"]+\.slope" replaces/, "A gear slope of your own replaces"],
  [/^\S+_start–\S+_end /, "The shaft "],
  [/; thrust_bearing names another/, "; tick “Locates” at another to change that"],
  [/from \S+_start to \S+_end,/, "to the right,"],
  [/\. key_length /, ". The key length "],
  [/A keyseat of full_length/, "A keyseat"],
];
// Results and fields. A mount's name may have an underscore too, so no other word is touched.
const KEYS = new RegExp(
  `(?<![\\p{L}\\p{N}_])(${[
    "(?:safety|fatigue|first_cycle|static|service|pull|column)_factor",
    "(?:pitch|blank)_diameter",
    "(?:pressure|helix|cone|wrap)_angle",
    "bearing_life|key_yield_strength|key_length|tension_ratio|critical_speed|lateral_deflection|twist_rate|axial_force",
  ].join("|")})\\b`,
  "gu",
);
const WITHOUT_WEIGHT = "Each limit is held both with and without the weight";
const WEIGHT_HIDDEN =
  "Warning: the limits hold both level and upright, but the forces, lives and diagrams shown leave the weight out. " +
  "Say how the shaft lies.";
const ANTICLOCKWISE =
  "The shaft turns anticlockwise from the left, about −x. So the torque and the power that drive it are negative, " +
  "here and in the downloads.";

export const inFields = (text) =>
  CURES.reduce((own, [pattern, cure]) => own.replace(pattern, cure), text).replace(KEYS, (key) => key.replaceAll("_", " "));

/** The view with its notes and cautions in those terms. */
export function reworded(view, { shaft, mounts }) {
  const hidesWeight = mounts.some(({ mass }) => mass) && view.notes.some((note) => note.startsWith(WITHOUT_WEIGHT));
  const signs = shaft.turns === "anticlockwise" && view.subjects.length ? [["Signs", [ANTICLOCKWISE]]] : [];
  const cautionsOf = ({ cautions }) => cautions.map((one) => ({ ...one, text: inFields(one.text) }));
  return {
    ...view,
    headline: inFields(view.headline.replace(/([^\s.]+)\.([a-z_]+)/g, "$2 ($1)")),
    notes: [...(hidesWeight ? [WEIGHT_HIDDEN] : []), ...view.notes.map(inFields)],
    subjects: [...signs, ...view.subjects.map(([subject, notes]) => [subject, notes.map(inFields)])],
    designs: view.designs.map((design) => ({ ...design, cautions: cautionsOf(design) })),
  };
}

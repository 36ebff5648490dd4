// What is wrong with a layout, each slip as its `owner`, the `key` of its field, and a message with no TOML in it.
import { sentence } from "../dom.js";
import { counts, fieldsOf, shaftFields, valueOf } from "./fields.js";
import { isDriven } from "./layout.js";

const BALANCE = "Mend one, or set the drive of one to “The rest”.";
// The service's cures are for a file, and these are for the fields.
const CURES = [
  [/A take-off is negative: .*|These include their factors: .*/, BALANCE],
  [/Add the mount that takes the (\w+), such as .*/, "Add the gear, pulley or coupling that takes the $1."],
  [/Add two mounts with kind = "bearing"/, "Add two"],
  [/Add another mount with kind = "bearing"; .*/, "Add another; or, for a cantilever, make this one clamped."],
  [/ ?Add speed = "… rpm" under \[layout\]\./, " Give the speed."],
  [/ Or write fatigue = "none".*/, ""],
  [/; or offer only rollers.*/, "."],
  [/, or offer larger bearings with bearing = \{.*?\}/, ""],
  [/Give its mass, or its outside_diameter/, "Give its mass, a force or a drive"],
  [/See `shaftopt catalog materials`.*/, "Choose one from the list."],
  [/: material = \{ grade.*/, ", as the endurance limit."],
  [/ For one in no list, .*/, ""],
  [/Leave out bearing to/, "Empty its designation to"],
  [/leave width out/, "leave its width empty"],
  [
    /\b(bearing_life|pitch_diameter|key_yield_strength|static_factor|tension_ratio|pull_factor)\b/g,
    (key) => key.replaceAll("_", " "),
  ],
];

/** Those that need no asking. */
export function slipsOf({ shaft, mounts }) {
  const missing = (owner, fields, whose) =>
    fields
      .filter((field) => field.isNeeded && counts(field, owner, mounts) && !valueOf(owner, field))
      .map(({ key, label, choices }) => ({
        owner,
        key,
        message: `${choices ? "Choose" : "Give"} ${whose} ${label.toLowerCase()}.`,
      }));
  const slips = [
    ...mounts.flatMap((mount) => missing(mount, fieldsOf(mount.kind), "its")),
    ...missing(shaft, shaftFields, "the"),
  ];
  for (const owner of mounts.filter(isDriven)) {
    const [key] = owner.flow.split("-");
    if (/^[-−+=]/.test(owner[key] ?? ""))
      slips.push({ owner, key, message: `Give the ${key} with no sign, and choose in or out as its drive.` });
  }
  const [first, ...further] = mounts.filter((mount) => mount.flow === "rest");
  for (const owner of further)
    slips.push({ owner, key: "flow", message: `Only one mount can take the rest, and ${first.name} does.` });
  if (first && !mounts.some(isDriven)) {
    slips.push({
      owner: first,
      key: "flow",
      message: "No other mount has a power or a torque, so there is no rest to take.",
    });
  }
  return slips;
}

function reworded(message, { turns }) {
  const text = CURES.reduce((own, [pattern, cure]) => own.replace(pattern, cure), message);
  const other = { "puts in": "takes off", "takes off": "puts in" }; // the service goes by the sign
  return turns === "anticlockwise" ? text.replace(/puts in|takes off/g, (words) => other[words]) : text;
}

/** One of the service's. `mounts` are in the order in which they were sent. */
export function placed({ place = "", message }, { shaft, mounts }) {
  const [, number, key] = place.match(/^mount\[(\d+)\](?:\.(\w+))?/) ?? [];
  const text = reworded(message, shaft);
  const owner = mounts[number - 1];
  if (owner) {
    const own = text.replace(`at ${owner.name}, `, "");
    const startsWithName = mounts.some(({ name }) => own.startsWith(`${name} `));
    return { owner, key, message: startsWithName ? own : sentence(own) };
  }
  const field = shaftFields.find((one) => place === (one.table ? `${one.table}.${one.key}` : one.key));
  const others = {
    gear_slope: /^limits\..+\.slope/.test(place),
    endurance_limit: /endurance_limit/.test(place + message),
    material: /^material/.test(place),
  };
  const own = Object.keys(others).find((one) => others[one]) ?? field?.key;
  return own ? { owner: shaft, key: own, message: sentence(text) } : { message: sentence(text) };
}

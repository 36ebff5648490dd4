// What is wrong with a layout, each slip as its `owner`, the `key` of its field, and a message with no TOML in it.
import { sentence } from "../dom.js";
import { counts, fieldsOf, shaftFields, valueOf } from "./fields.js";
import { isDriven } from "./layout.js";
import { inFields } from "./wording.js";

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
    // Left open, it would be chosen as zero.
    if (owner[key] === "?") slips.push({ owner, key, message: `Give the ${key}, or set its drive to “The rest”.` });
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

function byTurning(text, { turns }) {
  const other = { "puts in": "takes off", "takes off": "puts in" }; // the service goes by the sign
  return turns === "anticlockwise" ? text.replace(/puts in|takes off/g, (words) => other[words]) : text;
}

/** One of the service's. `mounts` are in the order in which they were sent. */
export function placed({ place = "", message }, { shaft, mounts }) {
  const [, number, key] = place.match(/^mount\[(\d+)\](?:\.(\w+))?/) ?? [];
  const text = byTurning(inFields(message), shaft);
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

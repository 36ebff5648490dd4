// A layout's data, or a kept state, as the tool's state. What the fields cannot hold is refused, and never dropped.
import { isTable } from "../kept.js";
import { Refusal } from "../service.js";
import { KINDS, counts, fieldsOf, shaftFields } from "./fields.js";
import { BALL_BEARING, layoutOf, restOf } from "./layout.js";

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const hasUnit = (value) => typeof value === "string" && /[^\d\s.,/+-]/.test(value.replace(/\de/i, ""));

function holds({ isSwitch, choices }, value) {
  if (isSwitch) return value === true;
  if (choices) return choices.some(([choice]) => choice === value);
  return typeof value === "string";
}

/** Throws unless each key is a field, with a value that it can hold. */
export function checked({ shaft, mounts }) {
  const check = (owner, fields) => {
    const stray = Object.keys(owner).find(
      (key) => !fields.some((field) => field.key === key && holds(field, owner[key])),
    );
    if (stray) throw new Error(`The Design tool has no such ${stray}.`);
  };
  check(shaft, shaftFields);
  for (const { kind, ...rest } of mounts) {
    if (!KINDS.includes(kind)) throw new Error("The Design tool has no such mount.");
    check(rest, fieldsOf(kind));
  }
  return structuredClone({ shaft, mounts });
}

/** Moves into `owner` each value of `tableOf(field)` that its field can hold. A number with no unit is never given one. */
function take(owner, fields, tableOf, mounts) {
  for (const field of fields.filter((one) => !one.isOwn && counts(one, owner, mounts))) {
    const table = tableOf(field);
    const raw = isTable(table) ? table[field.key] : undefined;
    const isPlain = [undefined, "number"].includes(field.unit);
    const value = isPlain && typeof raw === "number" ? String(raw) : raw;
    const byDefault = field.choices?.[0][0] === "" && field.choices[0][1].toLowerCase() === value;
    if (holds(field, value) && (isPlain || hasUnit(value))) owner[field.key] = value;
    else if (!byDefault) continue;
    delete table[field.key];
  }
}

function flowOf(table) {
  const form = ["power", "torque"].find((key) => typeof table[key] === "string" && !table[key].startsWith("="));
  if (!form) return table.kind === "disk" && !table.torque ? "none" : "rest";
  const flow = `${form}-${/^\s*[-−]/.test(table[form]) ? "out" : "in"}`;
  table[form] = table[form].replace(/^\s*[-−+]\s*/, "");
  return flow;
}

function mountOf(table, index, tables) {
  const { kind } = table;
  if (!KINDS.includes(kind)) return { kind: "disk" }; // its kind is left over, and so refused
  const alike = (some) => some.filter((one) => one.kind === kind).length;
  const mount = { kind, name: alike(tables) > 1 ? `${kind}${alike(tables.slice(0, index + 1))}` : kind };
  if (kind !== "bearing") mount.flow = flowOf(table);
  if (kind === "gear") mount.teeth = "helix_angle" in table ? "helical" : "cone_angle" in table ? "bevel" : "spur";
  if (kind === "pulley") mount.belt = "tension_ratio" in table ? "tensions" : "pull_factor" in table ? "factor" : "2";
  if (kind === "bearing" && isSame(table.bearing, BALL_BEARING)) mount.locates = delete table.bearing;
  take(mount, fieldsOf(kind), () => table);
  return mount;
}

function leftOver(table, place) {
  return Object.entries(table).flatMap(([key, value]) =>
    isTable(value) && !place ? leftOver(value, `${key}.`) : [`${place}${key}`],
  );
}

export function stateOf(data) {
  const { mount: tables, units, thrust_bearing: locating, format, ...top } = structuredClone(data);
  if (!Array.isArray(tables) || !tables.every(isTable)) throw new Refusal("", "this is no layout: it has no mounts.");
  const mounts = tables.map(mountOf);
  const shaft = { seats: units === "US" ? "inch" : "metric" };
  const slopes = mounts.filter(({ kind }) => kind === "gear").map(({ name }) => `${name}.slope`);
  const slope = top.limits?.[slopes[0]];
  if (hasUnit(slope) && slopes.every((key) => top.limits[key] === slope)) {
    shaft.gear_slope = slope;
    slopes.forEach((key) => delete top.limits[key]);
  }
  if (typeof top.self_weight === "boolean") {
    shaft.lies = top.self_weight ? "level" : "upright";
    delete top.self_weight;
  }
  const { grade, endurance_limit: strength, ...properties } = isTable(top.material) ? top.material : {};
  if (grade && hasUnit(strength) && !Object.keys(properties).length)
    [top.material, shaft.endurance_limit] = [grade, strength];
  take(shaft, shaftFields, ({ table }) => (table ? top[table] : top), mounts);
  const others = leftOver(top, "");
  mounts.forEach((mount, index) => {
    const table = tables[index];
    if (mount.flow === "rest" && table.torque === restOf(mounts)) delete table.torque;
    else if (mount.flow === "rest" && mount.kind !== "coupling") mount.flow = "power-in";
    if (KINDS.includes(table.kind)) delete table.kind;
    if (mount.kind === "bearing" && mount.name === locating) mount.locates = true;
    others.push(...leftOver(table, `${mount.name ?? "mount"}.`));
  });
  if (mounts.filter((mount) => mount.locates).length > 1) others.push("second ball bearing");
  if (layoutOf({ shaft, mounts }).thrust_bearing !== locating) others.push("choice of thrust_bearing");
  if (format !== undefined && format !== 1) others.push("format");
  if (others.length) throw new Refusal("", `these fields cannot hold its ${others.join(", ")}.`);
  return { shaft, mounts };
}

// The tool's state as a layout, which is all that the service knows.
import { counts, fieldsOf, shaftFields, valueOf } from "./fields.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)$/;
export const BALL_BEARING = { catalog: "bearings", family: "ball" };

const written = (field, text) => (field.unit === "number" && NUMBER.test(text) ? Number(text) : text);

/** Each field that counts and is not empty, with its value. */
function given(fields, owner, mounts) {
  const pairs = fields.filter((field) => counts(field, owner, mounts)).map((field) => [field, valueOf(owner, field)]);
  return pairs.filter(([, value]) => value !== "").map(([field, value]) => [field, written(field, value)]);
}

export const isDriven = (mount) => /-(in|out)$/.test(mount.flow ?? "");
export const restOf = (others) =>
  `=-(${others
    .filter(isDriven)
    .map(({ name }) => `${name}.torque`)
    .join(" + ")})`;

function mountOf(mount, { shaft, mounts }) {
  const pairs = given(fieldsOf(mount.kind), mount, mounts);
  const own = Object.fromEntries(pairs.map(([{ key }, value]) => [key, value]));
  const table = { name: mount.name, kind: mount.kind };
  for (const [{ key, isOwn }, value] of pairs) if (!isOwn) table[key] = value;
  if (isDriven(mount)) {
    // A layout's torque is positive about +x, which is clockwise from the left.
    const [form, way] = mount.flow.split("-");
    if (table[form] && (way === "out") !== (shaft.turns === "anticlockwise")) table[form] = `-${table[form]}`;
  }
  if (mount.flow === "rest" && mount.kind !== "coupling") table.torque = restOf(mounts);
  if (NUMBER.test(own.belt)) table.pull_factor = Number(own.belt);
  if (mount.locates) table.bearing ??= BALL_BEARING;
  return table;
}

export function layoutOf(state, units) {
  const layout = { ...(state.shaft.title && { title: state.shaft.title }), ...(units === "US" && { units }) };
  const put = (table, key, value) => ((table ? (layout[table] ??= {}) : layout)[key] = value);
  for (const [{ key, table, isOwn }, value] of given(shaftFields, state.shaft, state.mounts)) {
    if (!isOwn) put(table, key, value);
    if (key === "lies") layout.self_weight = value === "level";
    if (key === "endurance_limit") layout.material = { grade: layout.material, [key]: value };
    if (key === "gear_slope") {
      for (const { name } of state.mounts.filter(({ kind }) => kind === "gear")) put("limits", `${name}.slope`, value);
    }
  }
  layout.mount = state.mounts.map((mount) => mountOf(mount, state));
  const locating = state.mounts.find((mount) => mount.locates);
  const hasThrust = layout.mount.some((mount) => mount.helix_angle || mount.cone_angle || mount.axial_force);
  if (locating && hasThrust) layout.thrust_bearing = locating.name;
  return layout;
}

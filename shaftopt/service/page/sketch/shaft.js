// The shaft itself, about an axis at y = 0: its steps, notches, supports, wheels and loads.
import { svg } from "../dom.js";
import { RISE, arrow, band, symbol } from "./symbols.js";

const PLAIN_WIDTH = 14; // of a part whose width the study does not give
export const ARROW = 22;

const bothSides = (attributes) => [svg("path", attributes), svg("path", { ...attributes, transform: "scale(1 -1)" })];

/** The radii in pixels of the steps at `x`: two at a shoulder. */
function radiiAt({ steps }, x, { across }) {
  const own = steps.filter((step) => Math.min(...step.x) - 1e-9 <= x && x <= Math.max(...step.x) + 1e-9);
  const radius = ({ x: [a, b], outside: [first, last] }) =>
    (across * (first + ((last - first) * (x - a)) / (b - a))) / 2;
  return own.length ? own.map(radius) : [0];
}

function step({ kind, name, x, outside, inside }, { at, across }) {
  const [a, b] = x.map(at);
  if (kind === "coupling") {
    const coil = [0, 0, 1, -1, 1, -1, 1, -1, 0, 0].map((side, index) => `${a + ((b - a) * index) / 9} ${9 * side}`);
    return svg("path", { class: "spring", d: `M${coil.join("L")}` }, svg("title", {}, name));
  }
  const outline = (sizes) => band(a, b, ...sizes.map((size) => size * across));
  return [
    svg("path", { class: "step", d: outline(outside) }, name && svg("title", {}, name)),
    inside.some(Boolean) && svg("path", { class: "hollow", d: outline(inside) }),
  ];
}

function notch(sketch, { kind, x, ends, floor, radius: fillet }, frame) {
  const [middle, radii] = [frame.at(x), radiiAt(sketch, x, frame)];
  const r = Math.min(...radii);
  const half = { keyseat: 10, spline: 10, press_fit: 10 }[kind] ?? 2;
  const [from, to] = ends?.map(frame.at) ?? [middle - half, middle + half];
  const [a, b] = to - from < 3 ? [middle - 1.5, middle + 1.5] : [from, to];
  const depth = Math.max(floor ? r - floor * frame.across : 0.3 * r, 2);
  const cut = { class: "cut-away", d: `M${a} ${-r}v${depth}H${b}v${-depth}z` };
  if (kind === "shoulder") {
    const side = radiiAt(sketch, x + 1e-6, frame)[0] < radiiAt(sketch, x - 1e-6, frame)[0] ? 1 : -1;
    const size = Math.min(Math.max((fillet ?? 0) * frame.across, 6), Math.max(...radii) - r);
    return bothSides({ class: "fillet", d: `M${middle} ${-r - size}q0 ${size} ${side * size} ${size}H${middle}z` });
  }
  const teeth = [-0.8, -0.4, 0, 0.4, 0.8].map((share) => `M${a} ${share * r}H${b}`);
  return (
    {
      keyseat: () => svg("path", cut),
      groove: () => bothSides(cut),
      cross_hole: () => svg("path", { ...cut, d: band(a, b, 2 * r) }),
      spline: () => svg("path", { class: "thin", d: teeth.join("") }),
      press_fit: () => bothSides({ class: "fillet", d: `M${a} ${-r}v-4H${b}v4z` }),
    }[kind]?.() ?? bothSides({ ...cut, d: `M${middle - 3} ${-r}l3 ${depth}l3 ${-depth}z` })
  );
}

function wall(sketch, x, r, { at }) {
  const isAt = (end) => sketch.lines.some((line) => Math.abs(line[end] - x) < 1e-9);
  const [left, reach] = [at(x) - (isAt("start") ? 9 : isAt("end") ? 0 : 4.5), r + 12];
  const hatching = Array.from(
    { length: Math.floor((2 * reach - 9) / 5) + 1 },
    (_, line) => `M${left} ${9 - reach + 5 * line}l9-9`,
  );
  return svg(
    "path",
    { class: "wall", d: band(left, left + 9, 2 * reach) + hatching.join("") },
    svg("title", {}, "Held against turning"),
  );
}

function mounted(sketch, { kind, x, width, apex, is_soft: isSoft, takes_thrust: takesThrust }, frame) {
  const [middle, r] = [frame.at(x), Math.max(...radiiAt(sketch, x, frame))];
  if (kind === "wall") return wall(sketch, x, r, frame);
  const [wide, top] = [width ? width * frame.along : PLAIN_WIDTH, r + RISE[kind]];
  return [
    symbol(kind, middle, wide, r, { apex }),
    isSoft && svg("path", { class: "spring", d: `M${middle} ${top}l4 1.5l-8 2l8 2l-8 2l4 1.5h-7h14` }),
    takesThrust && bothSides({ class: "stop", d: `M${middle - wide / 2 - 2} ${7 - top}v-9h${wide + 4}v9` }),
  ];
}

/** Forces across the shaft stand above `top`. With x to the right and y upwards, z points at the reader. */
function load(sketch, { x: [start, end], parts }, top, frame) {
  const [a, b, r] = [frame.at(start), frame.at(end), Math.max(...radiiAt(sketch, start, frame))];
  const count = start === end ? 1 : Math.max(Math.round((b - a) / 36), 2);
  const places = Array.from({ length: count }, (_, index) => a + ((b - a) * (index + 0.5)) / count);
  const hasY = parts.some((part) => /^[Fw]y$/.test(part.symbol));
  const drawn = ({ symbol: name, sign }, x) => {
    if (name === "T") return arrow(x, -sign * (r + 7), x, sign * (r + 7), 12); // a positive one sweeps down the near face
    if (name === "Fx") return arrow(x, 0, x + 30 * sign, 0);
    if (name === "My") return [10, 15].map((length) => arrow(x - 8, 0, x - 8, -sign * length));
    if (name === "Mz")
      return svg("g", { transform: `translate(${x} 0) rotate(-90)` }, arrow(r + 3, 12 * sign, r + 3, -12 * sign, 14));
    if (name.endsWith("y")) return sign > 0 ? arrow(x, -top - 2, x, -top - ARROW) : arrow(x, -top - ARROW, x, -top - 2);
    return svg(
      "g",
      { class: "arrow", transform: `translate(${x + 12 * hasY} ${-top - ARROW / 2})` },
      svg("circle", { r: 5 }),
      sign > 0 ? svg("circle", { class: "head", r: 1.2 }) : svg("path", { d: "M-3.5-3.5l7 7m0-7l-7 7" }),
    );
  };
  return places.map((x) => parts.map((part) => drawn(part, x)));
}

/** How far the shaft and its parts reach from the axis, at `x` or else anywhere. */
export function reachOf(sketch, frame, x) {
  const parts = [...sketch.supports, ...sketch.wheels].filter((one) => x === undefined || Math.abs(one.x - x) < 1e-9);
  const bare =
    x === undefined
      ? sketch.steps.flatMap((one) => one.outside.map((size) => (size * frame.across) / 2))
      : radiiAt(sketch, x, frame);
  return Math.max(
    9,
    ...bare,
    ...parts.map((one) => Math.max(...radiiAt(sketch, one.x, frame)) + (RISE[one.kind] ?? 12)),
  );
}

export function shaft(sketch, frame) {
  const widestFirst = sketch.steps.toSorted((one, other) => Math.max(...other.outside) - Math.max(...one.outside));
  const titled = (one) =>
    svg("g", { class: `notch ${one.kind}` }, notch(sketch, one, frame), svg("title", {}, one.text));
  const top = ({ x: [start, end] }) => reachOf(sketch, frame, start === end ? start : undefined);
  return [
    [...sketch.wheels, ...sketch.supports].map((one) => mounted(sketch, one, frame)),
    widestFirst.map((one) => step(one, frame)),
    sketch.notches.map(titled),
    sketch.lines.map(({ start, end }) =>
      svg("path", { class: "centre", d: `M${frame.at(start) - 8} 0H${frame.at(end) + 8}` }),
    ),
    sketch.loads.map((one) => load(sketch, one, top(one), frame)),
  ];
}

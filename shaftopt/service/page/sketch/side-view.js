// The shaft from the side, with what stands at each place written above it, and its sizes beneath.
import { svg } from "../dom.js";
import { LINE, clipped, heightOf, label, lettering, rowsOf, thinnedRows, widthOf } from "./labels.js";
import { ARROW, reachOf, shaft } from "./shaft.js";

const TALLEST = 140;
const THINNEST = 9;
const ENLARGEMENTS = [1, 2, 5, 10, 20, 50, 100];

/** The scale that the side view shares with its diagrams: pixels per metre `along` and `across` the shaft. */
export function frameOf({ length, steps }, width) {
  const largest = Math.max(...steps.flatMap((step) => step.outside));
  const [left, right] = width > 480 ? [48, 24] : [14, 14];
  const along = Math.min((width - left - right) / length, TALLEST / largest);
  const enlarged = ENLARGEMENTS.find((times) => times * largest * along >= THINNEST) ?? ENLARGEMENTS.at(-1);
  const start = (width + left - right - length * along) / 2;
  return {
    width,
    along,
    enlarged,
    across: along * enlarged,
    at: (x) => start + x * along,
    place: (pixel) => (pixel - start) / along,
  };
}

/** A label for each place, in full or else with its name alone. */
function placeLabels({ stations, notches, meshes, loads }, frame, isFull) {
  const places = new Map();
  const add = (x, text, kind) => {
    const key = x.toFixed(7);
    places.set(key, [...(places.get(key) ?? []), { text, class: kind }]);
  };
  for (const { x, name, notes } of stations) {
    add(x, clipped(name), "name");
    if (isFull) notes.forEach((note) => add(x, clipped(note), "note"));
  }
  if (isFull) {
    // The fillets of a layout have no stations of their own, and its table of steps gives them.
    for (const { x, text } of notches) if (places.has(x.toFixed(7))) add(x, text, "note");
    for (const { x, text } of meshes) add(x[0], `ratio ${text}`, "note");
    for (const { x, parts } of loads) parts.forEach(({ text }) => add((x[0] + x[1]) / 2, text, "load"));
  }
  return [...places].map(([x, lines]) => ({ ...label(frame.at(Number(x)), lines), place: Number(x) }));
}

/** Rows of labels from `bottom` upwards, each with a line to its place. */
function above(sketch, frame, bottom) {
  const full = placeLabels(sketch, frame, true);
  const rows =
    rowsOf(full, frame.width, 3, 70) ??
    rowsOf(full, frame.width, 4, 130) ??
    thinnedRows(placeLabels(sketch, frame, false), frame.width, 2, 20);
  const [leaders, texts] = [[], []];
  let level = bottom - 10;
  for (const row of rows) {
    for (const one of row) {
      const reach = reachOf(
        sketch,
        frame,
        sketch.stations.find(({ x }) => Math.abs(x - one.place) < 1e-6)?.x ?? one.place,
      );
      leaders.push(
        svg("path", { class: "leader", d: `M${one.x} ${-reach - 2}V${level + 9}L${one.middle} ${level + 1}` }),
      );
      const top = level - LINE * one.lines.length;
      const ground = svg("rect", {
        class: "ground",
        x: one.middle - one.width / 2 + 2,
        y: top,
        width: one.width - 4,
        height: level - top,
      });
      texts.push(ground, lettering(one, top));
    }
    level -= heightOf(row) + 10;
  }
  return [[leaders, texts], level + 8];
}

/** Each step's section, and under those the chain of lengths. */
function beneath(sketch, frame, top) {
  const spans = sketch.steps.map((step) => ({ ...step, ends: step.x.map(frame.at).toSorted((a, b) => a - b) }));
  const middle = ({ ends: [a, b] }) => (a + b) / 2;
  const sizes = spans.map((step) => label(middle(step), [{ text: step.size || clipped(step.name), class: "size" }]));
  const rows = thinnedRows(sizes, frame.width, 2, 10);
  const level = top + LINE * rows.length + 8;
  let edge = -Infinity;
  const chain = spans
    .toSorted((one, other) => middle(one) - middle(other))
    .map((step) => {
      const [[a, b], text] = [step.ends, sketch.has_length ? step.length : "length not given"];
      const half = widthOf(text) / 2 + 1;
      const hasRoom = text && middle(step) - half > edge && 2 * half < b - a + 12;
      if (hasRoom) edge = middle(step) + half;
      return [
        sketch.has_length && svg("path", { class: "thin", d: `M${a} ${level - 4}v8m0-4H${b}m0-4v8` }),
        hasRoom && svg("text", { x: middle(step), y: level + 16, class: "note" }, text),
      ];
    });
  return [[rows.map((row, index) => row.map((one) => lettering(one, top + LINE * index))), chain], level + 21];
}

function mesh({ x }, frame, level) {
  const [a, b] = x.map(frame.at);
  return svg("path", { class: "mesh", d: `M${a} ${level - 8}V${level}H${b}v-8` });
}

export function sideView(sketch, frame) {
  const reach = reachOf(sketch, frame);
  const hasArrows = sketch.loads.some(({ parts }) => parts.some(({ symbol }) => /^[Fw][yz]$/.test(symbol)));
  const isLower = sketch.meshes.length > 0 || sketch.supports.some((one) => one.is_soft);
  const [labels, top] = above(sketch, frame, -reach - (hasArrows ? ARROW : 2));
  const [sizes, bottom] = beneath(sketch, frame, reach + (isLower ? 14 : 5));
  const title = `The shaft to scale: ${sketch.steps.map((step) => step.size || step.name).join("; ")}`;
  return svg(
    "svg",
    {
      class: "side-view",
      width: frame.width,
      height: bottom - top,
      viewBox: `0 ${top} ${frame.width} ${bottom - top}`,
      role: "img",
      "aria-label": title,
    },
    labels,
    sketch.meshes.map((one) => mesh(one, frame, reach + 9)),
    shaft(sketch, frame),
    sizes,
  );
}

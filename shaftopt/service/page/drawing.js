// A shaft to scale: its section, and its side.
import { html, responsive, svg } from "./dom.js";

const LETTER_WIDTH = 8.5;
const MOUNT_RISE = 18;

const outside = (segment) => Math.max(segment.diameter, segment.end_diameter ?? 0);
export const widest = (designs) => Math.max(...designs.flatMap((design) => design.segments.map(outside)));

export function sizeOf({ text, bore }) {
  return bore && text.wall ? `Ø ${text.diameter}, wall ${text.wall}` : `Ø ${text.diameter}`;
}

/** `largest` is the diameter that fills the picture, so that several sections can share one scale. */
export function section(segment, largest) {
  const [outer, inner] = [segment.diameter, segment.bore ?? 0].map((size) => (54 * size) / largest);
  const circle = (r) => (r ? `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z` : "");
  const reach = outer + 6;
  return svg(
    "svg",
    { class: "section", viewBox: "-61 -61 122 122", role: "img", "aria-label": `Section, ${sizeOf(segment)}` },
    svg("path", { class: "cut", d: circle(outer) + circle(inner) }),
    svg("path", { class: "centre", d: `M${-reach} 0H${reach}M0 ${-reach}V${reach}` }),
  );
}

/** What sits on a layout's shaft, as symbols, each as wide as its seat. `at` gives the place of a position. */
function mounted(mounts, segments, at, scale, middle, top) {
  let edge = -Infinity;
  return mounts.map(({ name, kind, position, width }) => {
    const seat = segments.findLast((segment) => segment.start < position);
    const [from, to, radius] = [at(position - width / 2), at(position + width / 2), (scale * seat.diameter) / 2];
    const rise = kind === "bearing" ? MOUNT_RISE / 1.5 : MOUNT_RISE;
    const shape = (side) => {
      const [near, far] = [middle + side * radius, middle + side * (radius + rise)];
      const cross = kind === "bearing" ? `L${to} ${far}M${from} ${far}L${to} ${near}` : "";
      return `M${from} ${near}V${far}H${to}V${near}z${cross}`;
    };
    const half = (LETTER_WIDTH * name.length) / 2;
    const x = Math.max(at(position), half);
    const hasRoom = x - half > edge;
    if (hasRoom) edge = x + half;
    return [
      svg("path", { class: `mount ${kind}`, d: shape(-1) + shape(1) }, svg("title", {}, `${name}, ${kind}`)),
      hasRoom && svg("text", { class: "name", x, y: top }, name),
    ];
  });
}

function side({ segments, mounts, has_length: hasLength }, width, height) {
  const rise = mounts.length ? MOUNT_RISE : 0;
  const [middle, margin, lettering] = [height / 2 + rise / 2, 10 + rise, 70 + 4 * rise];
  const total = segments.reduce((sum, segment) => sum + segment.length, 0);
  const scale = Math.min((width - 2 * margin) / total, (height - lettering) / Math.max(...segments.map(outside)));
  const tallest = (scale * Math.max(...segments.map(outside))) / 2 + rise;
  const [left, below] = [(width - total * scale) / 2, middle + tallest + 14];
  let x = left;
  const pieces = segments.map((segment) => {
    const [from, to] = [x, (x += segment.length * scale)];
    const outline = (start, end = start) => {
      const [a, b] = [(start * scale) / 2, (end * scale) / 2];
      return `M${from} ${middle - a}L${to} ${middle - b}V${middle + b}L${from} ${middle + a}z`;
    };
    const label = (y, full) => {
      const text = [full, full.replace(/ (mm|in)\b/g, "")].find((one) => to - from > LETTER_WIDTH * one.length);
      return text && svg("text", { x: (from + to) / 2, y }, text);
    };
    const taper = segment.end_diameter ? ` to ${segment.text.end_diameter}` : "";
    return [
      svg("path", { class: "metal", d: outline(segment.diameter, segment.end_diameter) }),
      segment.bore > 0 && svg("path", { class: "bore", d: outline(segment.bore, segment.end_bore) }),
      label(middle - tallest - 9, sizeOf(segment) + taper),
      hasLength && svg("path", { class: "dimension", d: `M${from} ${below - 5}v10m0-5H${to}m0-5v10` }),
      label(below + 17, hasLength ? segment.text.length : "length not given"),
    ];
  });
  return svg(
    "svg",
    { width, height, role: "img", "aria-label": `The shaft to scale: ${segments.map(sizeOf).join("; ")}` },
    pieces,
    mounted(mounts, segments, (at) => left + (at - segments[0].start) * scale, scale, middle, middle - tallest - 28),
    svg("path", { class: "centre", d: `M${left - 8} ${middle}H${x + 8}` }),
  );
}

export function drawing(design, largest) {
  const { segments, mounts } = design;
  if (!segments.length) return null;
  return html(
    "div",
    { class: mounts.length ? "drawing laid-out" : "drawing" },
    segments.length === 1 && section(segments[0], largest),
    responsive("side", (width, height) => side(design, width, height)),
  );
}

export function sparkline({ points, top: [peakSpeed, peak] }) {
  const [first, last] = [points[0][0], points.at(-1)[0]];
  const x = (speed) => 6 + (268 * (speed - first)) / (last - first || 1);
  const y = (torque) => 58 - (50 * torque) / peak;
  const line = points.map(([speed, torque]) => `${x(speed)} ${y(torque)}`).join("L");
  return svg(
    "svg",
    { class: "sparkline", viewBox: "0 0 280 60", role: "img", "aria-label": "Torque against speed" },
    svg("path", { class: "area", d: `M${x(first)} 58L${line}V58z` }),
    svg("path", { class: "line", d: `M${line}` }),
    svg("circle", { cx: x(peakSpeed), cy: y(peak), r: 4 }),
  );
}

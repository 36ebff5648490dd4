// A shaft to scale: its section, and its sketch.
import { $, html, svg } from "./dom.js";
import { sketchOf } from "./sketch/sketch.js";

const REST_MILLISECONDS = 200;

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

/** A sketch of the steps alone, for while the service is asked for the whole. */
function bareSketch({ segments, has_length: hasLength }) {
  const [label] = segments[0].text.diameter.split(" ").slice(-1);
  const number = (text = "") => text.replace(` ${label}`, "");
  let length = 0;
  const steps = segments.map(({ diameter, bore = 0, text, ...segment }) => ({
    x: [length, (length += segment.length)],
    outside: [diameter, segment.end_diameter ?? diameter],
    inside: [bore, segment.end_bore ?? bore],
    size: `Ø${number(text.diameter)}${bore ? ` / ${number(text.bore)}` : ""}`,
    length: number(text.length),
  }));
  const nothing = { stations: [], supports: [], wheels: [], meshes: [], notches: [], loads: [], diagrams: [] };
  return { ...nothing, steps, length, lines: [{ start: 0, end: length }], unit: { label }, has_length: hasLength };
}

/** Only a design on which the pointer rests is fetched, and until then the page keeps the height that it had. */
function awaited(design) {
  const place = design.segments.length ? sketchOf(bareSketch(design)) : html("div", { class: "sketch" });
  const before = $(".tool:not([hidden]) .design .sketch");
  place.style.minHeight = `${before?.offsetHeight ?? 0}px`;
  setTimeout(async () => {
    if (!place.isConnected) return;
    try {
      design.sketch = await design.fetchSketch();
      place.replaceWith(design.sketch ? sketchOf(design.sketch) : "");
    } catch (error) {
      place.replaceWith(html("p", { class: "error" }, `The sketch could not be drawn: ${error.message}`));
    }
  }, REST_MILLISECONDS);
  return place;
}

export function drawing(design, largest) {
  const { segments, sketch } = design;
  if (sketch === null) return null;
  return html(
    "div",
    { class: segments.length === 1 ? "drawing" : "drawing laid-out" },
    segments.length === 1 && section(segments[0], largest),
    sketch ? sketchOf(sketch) : awaited(design),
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

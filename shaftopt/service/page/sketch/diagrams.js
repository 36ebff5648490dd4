// One diagram along the shaft, and what it reads at a place.
import { html, svg } from "../dom.js";

const HEIGHT = 54;
const PAD = 5;
const NEAR = 14; // pixels, within which a station's value is read

export const figure = (value) => String(Number(value.toPrecision(4))).replace("-", "−");

/** On a trace, or at a jump the larger side; null where there is none. */
function valueAt(traces, x) {
  const found = traces.flatMap((points) =>
    points.slice(1).flatMap(([b, last], index) => {
      const [a, first] = points[index];
      if (x < Math.min(a, b) - 1e-7 || x > Math.max(a, b) + 1e-7) return [];
      return [first + (last - first) * Math.min(Math.max((x - a) / (b - a) || 0, 0), 1)];
    }),
  );
  return found.length ? found.reduce((one, other) => (Math.abs(other) > Math.abs(one) ? other : one)) : null;
}

function reading({ traces, planes, points, limits, limit_name: limitName, unit, peak }, x, frame) {
  const shown = (value) => figure(Math.abs(value) < 1e-9 * Math.abs(peak.value) ? 0 : value);
  const near = points?.toSorted((one, other) => Math.abs(one.x - x) - Math.abs(other.x - x))[0];
  const isNear = near && Math.abs(near.x - x) * frame.along < NEAR;
  const [value, limit] = points
    ? isNear
      ? [near.value, near.limit]
      : [null]
    : [valueAt(traces, x), valueAt(limits, x)];
  if (value === null) return [];
  const parts = (planes ?? []).map(({ name, traces: own }) => [name[0], valueAt(own, x)]);
  const besides = [...parts, [limitName, limit]].filter(([, one]) => one !== null);
  const words = besides.map(([name, one]) => `${name} ${shown(one)}`);
  if (near && Math.abs(near.x - x) > 1e-7) words.unshift("nearest point");
  return [words.join(", "), `${shown(value)} ${unit}`];
}

/** A round figure within `most`, for a line of the grid. */
function round(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([8, 6, 5, 4, 3, 2, 1.5].find((step) => step * power <= most) ?? 1);
}

function picture({ title, traces = [], planes = [], points = [], limits, peak, top }, [start, end], frame) {
  const all = [...traces, ...planes.flatMap((plane) => plane.traces), ...limits].flat().map(([, value]) => value);
  const [low, high] = [Math.min(0, ...all), top ?? Math.max(0, ...all)];
  const y = (value) => PAD + ((HEIGHT - 2 * PAD) * (high - Math.min(value, high))) / (high - low || 1);
  const line = (own) => `M${own.map(([x, value]) => `${frame.at(x).toFixed(1)} ${y(value).toFixed(1)}`).join("L")}`;
  const area = (own) => `${line(own)}V${y(0)}H${frame.at(own[0][0])}z`;
  const ticks = [0, high > 0 && round(high), low < 0 && -round(-low)].filter(
    (tick) => tick === 0 || (tick && Math.abs(y(tick) - y(0)) > 12),
  );
  const stem = ({ x, value, limit }) =>
    svg(
      "g",
      { class: "stem", transform: `translate(${frame.at(x)} ${y(value)})` },
      svg("path", { d: `M0 0V${y(0) - y(value)}` }),
      value > high
        ? svg("path", { class: "beyond", d: "M-3 1l3-4l3 4" })
        : svg("circle", { r: limit === null ? 2 : 2.8 }),
    );
  return svg(
    "svg",
    { width: frame.width, height: HEIGHT, role: "img", "aria-label": `${title} along the shaft` },
    ticks.map((tick) => [
      svg("path", { class: tick ? "grid" : "thin", d: `M${start} ${y(tick)}H${end}` }),
      start > 46 && svg("text", { class: "end tick", x: start - 6, y: y(tick) + 4 }, figure(tick)),
    ]),
    svg("path", { class: "area", d: traces.map(area).join("") }),
    planes.map((plane) => svg("path", { class: `plane ${plane.name[0]}`, d: plane.traces.map(line).join("") })),
    svg("path", { class: "limit", d: limits.map(line).join("") }),
    svg("path", { class: "curve", d: traces.map(line).join("") }),
    points.map(stem),
    svg("circle", { class: "peak", cx: frame.at(peak.x), cy: y(peak.value), r: 3.5 }),
  );
}

/** Its element, and a function that shows its value at a place, or at null its marked peak. */
export function diagram(data, sketch, frame) {
  const [besides, value] = [html("span", { class: "besides" }), html("b")];
  const read = (x) => {
    const atRest = [frame.width > 480 ? data.remark : "", `○ ${data.peak.text}`];
    [besides.textContent = "", value.textContent = "–"] = x === null ? atRest : reading(data, x, frame);
  };
  read(null);
  const heading = html("figcaption", {}, html("span", { title: data.title }, data.title), besides, value);
  return [html("figure", {}, heading, picture(data, [0, sketch.length].map(frame.at), frame)), read];
}

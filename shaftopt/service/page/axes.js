// The axes of a chart.
import { svg, words } from "./dom.js";

export const HEIGHT = 300;
export const MARGIN = { left: 46, right: 18, top: 30, bottom: 42 };
export const LETTER_WIDTH = 7;

export function axis(values, from, to, tickCount) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const spare = 0.08 * (most - least > 1e-6 * Math.abs(most) ? most - least : Math.abs(most) || 1);
  const [low, high] = [least < 0 ? least - spare : Math.max(least - spare, 0), most + spare];
  const power = 10 ** Math.floor(Math.log10((high - low) / tickCount));
  const step = power * [1, 2, 5, 10].find((multiple) => (high - low) / (power * multiple) <= tickCount);
  const first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
  return {
    ticks: ticks.map((tick) => Number(tick.toPrecision(10))),
    at: (value) => from + ((to - from) * (value - low)) / (high - low),
  };
}

/** The same for names, which stand evenly in their own order. */
export function namedAxis(values, from, to, tickCount) {
  const names = [...new Set(values)];
  const every = Math.ceil(names.length / tickCount);
  return {
    ticks: names.filter((_, index) => index % every === 0),
    at: (name) => from + ((to - from) * (names.indexOf(name) + 0.5)) / names.length,
    letters: Math.floor(((to - from) * every) / names.length / LETTER_WIDTH),
  };
}

const title = ({ name, unit }) => (unit ? `${words(name)}, ${unit}` : words(name));
const clipped = (text, most = Infinity) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

export function frame(across, up, x, y, left, right) {
  const bottom = HEIGHT - MARGIN.bottom;
  const bounds = up.bounds.map(y.at).filter((level) => level >= MARGIN.top && level <= bottom);
  return svg(
    "g",
    { "aria-hidden": "true" },
    y.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${left} ${y.at(tick)}H${right}` }),
      svg("text", { class: "end", x: left - 8, y: y.at(tick) + 4 }, String(tick)),
    ]),
    x.ticks.map((tick) => [
      svg("path", { class: "axis", d: `M${x.at(tick)} ${bottom}v4` }),
      svg("text", { x: x.at(tick), y: bottom + 18 }, clipped(String(tick), x.letters)),
    ]),
    bounds.map((level) => [
      svg("path", { class: "bound", d: `M${left} ${level}H${right}` }),
      svg("text", { class: "bound end", x: right, y: level - 5 }, "limit"),
    ]),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
    svg("text", { class: "start", x: 2, y: 13 }, title(up)),
    svg("text", { x: (left + right) / 2, y: HEIGHT - 4 }, title(across)),
  );
}

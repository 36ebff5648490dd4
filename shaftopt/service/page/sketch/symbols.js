// What sits on a shaft, in pixels about an axis at y = 0. Heights are not to scale: a wheel would dwarf its shaft.
import { svg } from "../dom.js";

export const RISE = { bearing: 16, clamp: 16, gear: 26, pulley: 24, sprocket: 26, coupling: 16, disk: 26 };

// The half above the shaft, between `a` and `b`, from the seat `r` to the top `t`.
const HALVES = {
  bearing(a, b, r, t) {
    const ball = Math.min(b - a, r - t) * 0.3;
    return [`M${a} ${r}V${t}H${b}V${r}z`, `M${(a + b) / 2 - ball} ${(r + t) / 2}a${ball} ${ball} 0 1 0 0-0.01z`];
  },
  clamp: (a, b, r, t) => [`M${a} ${r}V${t}H${b}V${r}z`, `M${a} ${r}L${b} ${t}M${a} ${t}L${b} ${r}`],
  // `apex` is the side on which a bevel gear's cone closes: −1 for the left, and 1 for the right.
  gear(a, b, r, t, apex) {
    const [left, right] = [t + 13 * (apex < 0), t + 13 * (apex > 0)];
    const lines = [3, 6, 9].map((depth) => `M${a} ${left + depth}L${b} ${right + depth}`);
    return [`M${a} ${r}V${left}L${b} ${right}V${r}z`, lines.join("")];
  },
  pulley(a, b, r, t) {
    const count = Math.max(Math.min(Math.round((b - a) / 14), 5), 1);
    const pitch = (b - a) / count;
    return [
      `M${a} ${r}V${t}${`h${0.15 * pitch}l${0.25 * pitch} 8h${0.2 * pitch}l${0.25 * pitch}-8h${0.15 * pitch}`.repeat(count)}V${r}z`,
    ];
  },
  sprocket(a, b, r, t) {
    const [middle, half] = [(a + b) / 2, Math.min((b - a) / 2, 4)];
    return [`M${a} ${r}v-8H${middle - half}V${t + 7}L${middle} ${t}L${middle + half} ${t + 7}V${r - 8}H${b}v8z`];
  },
  coupling(a, b, r, t) {
    const [middle, half] = [(a + b) / 2, Math.max((b - a) / 6, 3)];
    return [`M${a} ${r}v-7H${middle - half}V${t}H${middle + half}V${r - 7}H${b}v7z`, `M${middle} ${t}V${r}`];
  },
  disk: (a, b, r, t) => [`M${a} ${r}V${t + 4}q0-4 3-4H${b - 3}q3 0 3 4V${r}z`],
};

/** Its middle is at `x`, on a seat of this `radius`. */
export function symbol(kind, x, width, radius, { rise = RISE[kind], apex = 0 } = {}) {
  const half = Math.max(width, 8) / 2;
  const [body, detail] = HALVES[kind](x - half, x + half, -radius, -radius - rise, apex);
  const side = (transform) =>
    svg("g", { transform }, svg("path", { d: body }), detail && svg("path", { class: "detail", d: detail }));
  return svg("g", { class: `symbol ${kind}` }, side(), side("scale(1 -1)"));
}

export function arrow(x1, y1, x2, y2, bow = 0) {
  const [bentX, bentY] = [(x1 + x2) / 2 + bow, (y1 + y2) / 2];
  const turn = (Math.atan2(y2 - bentY, x2 - bentX) * 180) / Math.PI;
  return svg(
    "g",
    { class: "arrow" },
    svg("path", { d: `M${x1} ${y1}Q${bentX} ${bentY} ${x2} ${y2}` }),
    svg("path", { class: "head", d: "M1 0l-7-3v6z", transform: `translate(${x2} ${y2}) rotate(${turn})` }),
  );
}

/** The outline of a step from `a` to `b`, with a diameter at each end. */
export const band = (a, b, first, last = first) =>
  `M${a} ${-first / 2}L${b} ${-last / 2}V${last / 2}L${a} ${first / 2}z`;

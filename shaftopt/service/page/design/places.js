// Places along the shaft as numbers, for drawing and dragging. The service reads the text itself.
import { unitOf } from "../measure.js";

const METRES = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254, '"': 0.0254, ft: 0.3048 };
const LENGTH = /^([-−+]?)\s*(?:(\d*\.?\d+)\.?|(?:(\d+)[ -])?(\d+)\/(\d+))\s*(\S+)$/;
const DECIMAL_COMMA = /,(?=\d\d?(?!\d))/;
const STEPS = { mm: [1, 5, 10, 50], in: [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2] };

/** Undefined unless it is a plain length. */
export function metresOf(text = "") {
  const [, sign, decimal, whole = 0, over, under, unit] = text.replace(DECIMAL_COMMA, ".").match(LENGTH) ?? [];
  const metres = (sign && sign !== "+" ? -1 : 1) * (decimal ?? Number(whole) + over / under) * METRES[unit];
  return Math.abs(metres) < 1e4 ? metres : undefined;
}

export const shown = (metres) => Number((metres / METRES[unitOf("length")]).toFixed(4));
export const lengthText = (metres) => `${shown(metres)} ${unitOf("length")}`;

/** The least round length in the units of display that is at least `least`. */
export function roundStep(least) {
  const unit = unitOf("length");
  const tens = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) =>
    (unit === "mm" ? [100, 500] : [5, 10]).map((step) => step * power),
  );
  return [...STEPS[unit], ...tens].map((step) => step * METRES[unit]).find((step) => step >= least);
}

export const snapped = (metres, step) => step * Math.round(metres / step);

/** For a part that is added with no place: a wheel goes into a wide gap, and anything else beyond the right end. */
export function freePlace(kind, places) {
  const sorted = places.toSorted((a, b) => a - b);
  if (!sorted.length) return 0;
  const [span, step] = [sorted.at(-1) - sorted[0], roundStep(0.005)];
  const gaps = sorted.slice(1).map((end, index) => [end - sorted[index], end]);
  const [gap, end] = gaps.sort(([one], [other]) => other - one)[0] ?? [0];
  if (["gear", "sprocket", "disk"].includes(kind) && gap >= 0.13) return snapped(end - gap / 2, step);
  return snapped(sorted.at(-1) + (kind === "bearing" && !span ? 0.3 : Math.max(0.08, span / 5)), step);
}

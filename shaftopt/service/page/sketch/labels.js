// Labels in rows, each as near to its place as the others allow, and none over another.
import { svg } from "../dom.js";

export const LINE = 14;
const GAP = 8;
const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(text, isBold = false) {
  ruler.font = `${isBold ? 600 : 400} 12px ${getComputedStyle(document.body).fontFamily}`;
  return 1.04 * ruler.measureText(text.replace(/\d/g, "0")).width; // the page sets all digits at one width
}

export const clipped = (text, most = 16) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

/** A label of several lines, each `{ text, class }`, that belongs at `x`. */
export function label(x, lines) {
  const width = Math.max(...lines.map((line) => widthOf(line.text, line.class === "name"))) + GAP;
  return { x, lines, width };
}

/** Labels that collide move as one group, centred on where they belong. Returns the middle of each. */
function packed(labels, room) {
  const groups = [];
  for (const { x, width } of labels) {
    let group = { width, count: 1, wanted: x - width / 2 };
    const start = (one) => Math.min(Math.max(one.wanted / one.count, 0), room - one.width);
    while (groups.length && start(groups.at(-1)) + groups.at(-1).width > start(group)) {
      const before = groups.pop();
      const wanted = before.wanted + group.wanted - group.count * before.width;
      group = { width: before.width + group.width, count: before.count + group.count, wanted };
    }
    groups.push(Object.assign(group, { start: start(group) }));
  }
  let index = 0;
  return groups.flatMap(({ start, count }) =>
    labels.slice(index, (index += count)).map(({ width }) => (start += width) - width / 2),
  );
}

/** The fewest rows in which each label is within `reach` of its place, and then has its `middle`; or else null. */
export function rowsOf(labels, room, mostRows, reach) {
  const sorted = labels.toSorted((one, other) => one.x - other.x);
  for (let count = 1; count <= mostRows; count += 1) {
    const dealt = Array.from({ length: count }, (_, row) => sorted.filter((_, index) => index % count === row));
    const rows = dealt.map((own) => packed(own, room).map((middle, index) => ({ ...own[index], middle })));
    const fits = ({ x, middle, width }) =>
      middle - width / 2 > -0.01 && Math.abs(middle - x) <= Math.max(reach, width / 2);
    if (rows.flat().every(fits)) return rows.filter((row) => row.length);
  }
  return null;
}

/** As `rowsOf`, leaving out every second label until the rest fit. */
export function thinnedRows(labels, ...space) {
  return (
    rowsOf(labels, ...space) ??
    thinnedRows(
      labels.filter((_, index) => index % 2),
      ...space,
    )
  );
}

export const heightOf = (row) => LINE * Math.max(...row.map(({ lines }) => lines.length));

export function lettering({ middle, lines }, top) {
  return lines.map((line, index) =>
    svg("text", { x: middle, y: top + LINE * (index + 1) - 3, class: line.class }, line.text),
  );
}

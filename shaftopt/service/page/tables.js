// Tables. One that is too wide for its card continues below, with its first column again.
import { $$, fill, html, words } from "./dom.js";

const NARROWEST = 560; // on a phone a table scrolls instead
const STEP = 20; // pixels
const MOST_UNSCROLLED = 16; // rows
const LONGEST_UNWRAPPED = 16; // letters

/** A name such as wheel_seat.diameter may break after a dot. */
const breakable = (name) => name.split(/(?<=\.)/).map((piece, index) => [index > 0 && html("wbr"), piece]);

const heading = ({ name, unit, text }) =>
  html("th", { scope: "col", class: text && "text" }, breakable(words(name)), unit && html("small", {}, unit));

function cell({ text }, content) {
  const element = html("td", { class: text && "text" }, content);
  element.classList.toggle("wraps", Boolean(text) && element.textContent.length > LONGEST_UNWRAPPED);
  return element;
}

/** The columns after the first, in runs that fit beside it. */
function runs([first, ...widths], room) {
  const found = [[]];
  let used = first;
  widths.forEach((width, index) => {
    if (used + width > room && found.at(-1).length) {
      found.push([]);
      used = first;
    }
    found.at(-1).push(index + 1);
    used += width;
  });
  return found;
}

/** `cellsOf` gives the content of a row's cells, anew each time. `rowOf` makes a row's element from its cells. */
export function table(headings, count, cellsOf, rowOf = (_, cells) => html("tr", {}, cells)) {
  function part(columns) {
    const row = (_, index) => {
      const contents = cellsOf(index);
      return rowOf(index, columns.map((column) => cell(headings[column], contents[column])));
    };
    const head = html("thead", {}, html("tr", {}, columns.map((column) => heading(headings[column]))));
    const body = html("tbody", {}, Array.from({ length: count }, row));
    return html("div", { class: count > MOST_UNSCROLLED ? "scroll long" : "scroll" }, html("table", {}, head, body));
  }

  const whole = () => part([...headings.keys()]);
  const box = html("div", { class: "tables" }, whole());
  let fittedAt = 0;
  const observer = new ResizeObserver(() => {
    if (!box.isConnected) return observer.disconnect();
    if (!box.clientWidth || box.clientWidth === fittedAt) return;
    fittedAt = box.clientWidth;
    if (box.children.length > 1) fill(box, whole());
    const { scrollWidth, clientWidth } = box.firstChild;
    if (scrollWidth <= clientWidth || fittedAt < NARROWEST) return;
    const widths = $$("th", box).map((cell) => cell.getBoundingClientRect().width);
    // The least room that needs no more tables gives them even widths.
    let room = clientWidth;
    while (room > NARROWEST / 2 && runs(widths, room - STEP).length === runs(widths, clientWidth).length) room -= STEP;
    fill(box, runs(widths, room).map((run) => part([0, ...run])));
  });
  observer.observe(box);
  return box;
}

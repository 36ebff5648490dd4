// A Pareto front or a sweep. Pointing at a point previews its design; a click or the arrow keys select it.
import { fill, html, responsive, stepped, svg, words } from "./dom.js";

const HEIGHT = 300;
const MARGIN = { left: 46, right: 18, top: 30, bottom: 42 };
const COLOURS = 8;
const MOST_KEYS = 16;
const LETTER_WIDTH = 7;
const REACH = 40;

function axis(values, from, to, tickCount) {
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
function namedAxis(values, from, to, tickCount) {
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
const materialOf = (design) =>
  [...new Set(design.parts.map((part) => part.values.material).filter(Boolean))].join(" + ");
const isHollow = (design) => design.segments.some((segment) => segment.bore > 0);
const isCautioned = (design) => design.cautions.length > 0;

function frame(across, up, x, y, left, right) {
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

function legend(view, groups, showsForm) {
  const key = (className, text) => html("li", {}, html("i", { class: className }), text);
  const colours = groups.map((name, index) => key(`colour-${index % COLOURS}`, name));
  return html(
    "ul",
    { class: "legend" },
    view.series.length > 0 && html("li", {}, `${view.series.map(words).join(", ")}:`),
    groups.length > MOST_KEYS ? html("li", {}, "point at a design to read it") : groups.length > 1 && colours,
    showsForm && [key("neutral", "solid"), key("neutral hollow", "hollow")],
    view.designs.some(isCautioned) && key("ring", "has a caution"),
    view.designs.some((design) => !design.good) && html("li", {}, "× breaks a limit"),
  );
}

export function chart(view, choice) {
  const [across, isSweep] = [view.axes[0], view.form === "sweep"];
  const groupOf = (design) => (isSweep ? design.series : materialOf(design));
  const inOrder = across.text ? view.designs : view.designs.toSorted((a, b) => a.point[0] - b.point[0]);
  const groups = [...new Set(inOrder.map(groupOf))];
  const colourOf = (group) => `colour-${groups.indexOf(group) % COLOURS}`;
  const showsForm = !isSweep && view.designs.some(isHollow) && !view.designs.every(isHollow);
  let [up, designs, points] = [1, [], []];

  function mark() {
    const reached = designs.includes(choice.selected) ? choice.selected : designs[0];
    points.forEach((point, index) => {
      point.setAttribute("aria-checked", designs[index] === choice.selected);
      point.setAttribute("tabindex", designs[index] === reached ? 0 : -1);
      point.classList.toggle("shown", designs[index] === choice.shown);
    });
  }

  function select(index) {
    if (index === null || index < 0) return;
    choice.select(designs[index]);
    points[index].focus({ preventScroll: true });
  }

  function point(design, place) {
    const remarks = [groupOf(design), design.mark, isCautioned(design) && "caution", !design.good && design.status];
    const label = [design.readings[0], design.readings[up], ...remarks].filter(Boolean).join(", ");
    return svg(
      "g",
      {
        class: `point ${colourOf(groupOf(design))} ${!isSweep && isHollow(design) ? "hollow" : ""}`,
        transform: `translate(${place})`,
        role: "radio",
        "aria-label": label,
      },
      isSweep && svg("title", {}, label),
      svg("circle", { class: "halo", r: 11 }),
      isCautioned(design) && svg("circle", { class: "ring", r: 8 }),
      design.good
        ? svg("circle", { class: "dot", r: designs.length > 60 ? 3 : 4.5 })
        : svg("path", { class: "cross", d: "M-4 -4L4 4M-4 4L4 -4" }),
    );
  }

  /** A sweep has a line for each curve, with a gap where a design breaks a limit. */
  function traces(places) {
    if (!isSweep) return view.goal_count === 2 && svg("path", { class: "trace", d: `M${places.join("L")}` });
    if (across.text || view.goal_count > 1) return null;
    return groups.map((group) => {
      const own = designs.flatMap((design, index) => (groupOf(design) === group ? [design.good && places[index]] : []));
      const d = own.map((place, index) => (place ? `${own[index - 1] ? "L" : "M"}${place}` : "")).join("");
      return svg("path", { class: `trace curve ${colourOf(group)}`, d });
    });
  }

  function draw(width) {
    designs = inOrder.filter(({ point }) => point[0] !== null && point[up] !== null);
    const values = (index) => designs.map(({ point }) => point[index]);
    const y = axis(values(up), HEIGHT - MARGIN.bottom, MARGIN.top, 8);
    const left = Math.max(MARGIN.left, 12 + LETTER_WIDTH * Math.max(...y.ticks.map((tick) => String(tick).length)));
    const right = width - MARGIN.right;
    const x = (across.text ? namedAxis : axis)(values(0), left, right, width / (across.text ? 90 : 60));
    const places = designs.map(({ point }) => [x.at(point[0]), y.at(point[up])]);
    const nearest = (event) => {
      const box = event.currentTarget.getBoundingClientRect();
      const gaps = places.map(([px, py]) => Math.hypot(box.left + px - event.clientX, box.top + py - event.clientY));
      return Math.min(...gaps) < REACH ? gaps.indexOf(Math.min(...gaps)) : -1;
    };
    points = designs.map((design, index) => point(design, places[index]));
    mark();
    const knee = places[designs.findIndex((design) => design.mark.includes("knee"))];
    return svg(
      "svg",
      {
        width,
        height: HEIGHT,
        role: "radiogroup",
        "aria-label": isSweep ? "Designs of the sweep" : "Designs on the Pareto front",
        onpointermove: (event) => choice.preview(designs[nearest(event)]),
        onpointerleave: () => choice.preview(),
        onclick: (event) => select(nearest(event)),
        onkeydown: (event) => select(stepped(event, designs.indexOf(choice.selected), designs.length)),
      },
      frame(across, view.axes[up], x, y, left, right),
      traces(places),
      knee && svg("text", { class: "start", x: Math.min(knee[0] + 11, width - 32), y: knee[1] - 14 }, "knee"),
      points,
    );
  }

  choice.watch(mark);
  const box = responsive("chart", draw);
  const onchange = ({ target }) => ((up = target.selectedIndex + 1), fill(box, draw(box.clientWidth)));
  const options = view.axes.slice(1).map(({ name }) => html("option", {}, words(name)));
  const chooser = options.length > 1 && html("select", { class: "charted", "aria-label": "Value to chart", onchange }, options);
  return html("div", {}, chooser, box, legend(view, groups, showsForm));
}

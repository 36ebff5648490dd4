// A Pareto front or a sweep. Pointing at a point previews its design; a click or the arrow keys select it.
import { HEIGHT, LETTER_WIDTH, MARGIN, axis, frame, namedAxis } from "./axes.js";
import { fill, html, responsive, stepped, svg, words } from "./dom.js";

const COLOURS = 8;
const MOST_KEYS = 16;
const REACH = 40;

const materialOf = (design) =>
  [...new Set(design.parts.map((part) => part.values.material).filter(Boolean))].join(" + ");
const isHollow = (design) => design.segments.some((segment) => segment.bore > 0);
const isCautioned = (design) => design.cautions.length > 0;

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

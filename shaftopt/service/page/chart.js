// The Pareto front. Pointing at a point previews its design; a click or the arrow keys select it.
import { html, responsive, stepped, svg, words } from "./dom.js";

const HEIGHT = 300;
const MARGIN = { left: 46, right: 18, top: 30, bottom: 42 };
const COLOURS = 8;
const REACH = 40;

function axis(values, from, to, tickCount) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const spare = 0.08 * (most - least || Math.abs(most) || 1);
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

const title = ({ name, unit }) => (unit ? `${words(name)}, ${unit}` : words(name));
const materialOf = (design) =>
  [...new Set(design.parts.map((part) => part.values.material).filter(Boolean))].join(" + ");
const isHollow = (design) => design.segments.some((segment) => segment.bore > 0);

function frame(view, x, y, width) {
  const bottom = HEIGHT - MARGIN.bottom;
  return svg(
    "g",
    { "aria-hidden": "true" },
    y.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${MARGIN.left} ${y.at(tick)}H${width - MARGIN.right}` }),
      svg("text", { class: "end", x: MARGIN.left - 8, y: y.at(tick) + 4 }, String(tick)),
    ]),
    x.ticks.map((tick) => [
      svg("path", { class: "dimension", d: `M${x.at(tick)} ${bottom}v4` }),
      svg("text", { x: x.at(tick), y: bottom + 18 }, String(tick)),
    ]),
    svg("path", { class: "dimension", d: `M${MARGIN.left} ${bottom}H${width - MARGIN.right}` }),
    svg("text", { class: "start", x: 2, y: 13 }, title(view.axes[1])),
    svg("text", { x: (MARGIN.left + width - MARGIN.right) / 2, y: HEIGHT - 4 }, title(view.axes[0])),
  );
}

const isCautioned = (design) => design.cautions.length > 0;

function legend(designs, materials) {
  const key = (className, text) => html("li", {}, html("i", { class: className }), text);
  const mixed = designs.some(isHollow) && !designs.every(isHollow);
  return html(
    "ul",
    { class: "legend" },
    materials.length > 1 && materials.map((name, index) => key(`colour-${index % COLOURS}`, name)),
    mixed && [key("neutral", "solid"), key("neutral hollow", "hollow")],
    designs.some(isCautioned) && key("ring", "has a caution"),
  );
}

export function frontChart(view, choice) {
  const designs = view.designs.filter(({ point }) => !point.includes(null)).sort((a, b) => a.point[0] - b.point[0]);
  const materials = [...new Set(designs.map(materialOf))];
  let points = [];

  function mark() {
    points.forEach((point, index) => {
      const selected = designs[index] === choice.selected;
      point.setAttribute("aria-checked", selected);
      point.setAttribute("tabindex", selected ? 0 : -1);
      point.classList.toggle("shown", designs[index] === choice.shown);
    });
  }

  function select(index) {
    if (index === null || index < 0) return;
    choice.select(designs[index]);
    points[index].focus({ preventScroll: true });
  }

  function draw(width) {
    const x = axis(
      designs.map(({ point }) => point[0]),
      MARGIN.left,
      width - MARGIN.right,
      width / 60,
    );
    const y = axis(
      designs.map(({ point }) => point[1]),
      HEIGHT - MARGIN.bottom,
      MARGIN.top,
      8,
    );
    const places = designs.map(({ point }) => [x.at(point[0]), y.at(point[1])]);
    const nearest = (event) => {
      const box = event.currentTarget.getBoundingClientRect();
      const gaps = places.map(([px, py]) => Math.hypot(box.left + px - event.clientX, box.top + py - event.clientY));
      return Math.min(...gaps) < REACH ? gaps.indexOf(Math.min(...gaps)) : -1;
    };
    points = designs.map((design, index) =>
      svg(
        "g",
        {
          class: `point colour-${materials.indexOf(materialOf(design)) % COLOURS} ${isHollow(design) ? "hollow" : ""}`,
          transform: `translate(${places[index]})`,
          role: "radio",
          "aria-label": [...design.readings, materialOf(design), design.mark, isCautioned(design) && "caution"].filter(Boolean).join(", "),
        },
        svg("circle", { class: "halo", r: 11 }),
        isCautioned(design) && svg("circle", { class: "ring", r: 8 }),
        svg("circle", { class: "dot", r: designs.length > 60 ? 3 : 4.5 }),
      ),
    );
    mark();
    const knee = places[designs.findIndex((design) => design.mark.includes("knee"))];
    return svg(
      "svg",
      {
        width,
        height: HEIGHT,
        role: "radiogroup",
        "aria-label": "Designs on the Pareto front",
        onpointermove: (event) => choice.preview(designs[nearest(event)]),
        onpointerleave: () => choice.preview(),
        onclick: (event) => select(nearest(event)),
        onkeydown: (event) => select(stepped(event, designs.indexOf(choice.selected), designs.length)),
      },
      frame(view, x, y, width),
      view.goal_count === 2 && svg("path", { class: "trace", d: `M${places.join("L")}` }),
      knee && svg("text", { class: "start", x: Math.min(knee[0] + 11, width - 32), y: knee[1] - 14 }, "knee"),
      points,
    );
  }

  choice.watch(mark);
  return html("div", {}, responsive("chart", draw), legend(designs, materials));
}

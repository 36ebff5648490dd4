// A design's side view, and under it its diagrams on the same axis, with a readout under the pointer.
import { html, responsive, stepped } from "../dom.js";
import { diagram, figure } from "./diagrams.js";
import { frameOf, sideView } from "./side-view.js";

const SNAP = 5; // pixels, within which the pointer reads a station
const unfolded = new Map(); // the reader's choice, for shafts that bend and for those that do not

const isBent = (diagrams) => diagrams.some(({ title }) => title === "Bending moment");

function caption({ unit, has_length: hasLength, case: loadCase, supports, is_weighed: isWeighed }, { enlarged }) {
  const scale = enlarged > 1 ? `Diameters are enlarged ${enlarged} times` : "The shaft is to scale";
  const label = unit.label === "in" ? "inches" : unit.label;
  const reactions = supports.some(({ kind }) => kind !== "wall") ? " Bearing forces are radial." : "";
  const weight = isWeighed ? " The shaft’s own weight acts too." : "";
  return `${hasLength ? scale : "One metre is drawn"}; sizes in ${label}.${reactions}${weight} ${loadCase ?? ""}`;
}

function legend({ diagrams }) {
  const entry = (kind, text) => html("span", {}, html("i", { class: kind }), text);
  return [
    isBent(diagrams) && entry("curve", "resultant"),
    diagrams.some((one) => one.planes?.length) && [entry("y", "y"), entry("z", "z")],
    diagrams.some((one) => one.limits.length) && entry("limit", "limit"),
    html("span", {}, html("b", {}, "○"), " worst"),
  ];
}

function placeText({ lines, stations, unit }, x) {
  const line = lines.findLast(({ start }) => start <= x + 1e-9) ?? lines[0];
  const name = stations.find((station) => station.x === x)?.name;
  const along = Math.round((x - line.start + line.origin) * 1e7) / 1e7;
  return `${name ? `${name}, at` : "At"} ${figure(along / unit.size)} ${unit.label}`;
}

function diagrams(sketch, frame) {
  const drawn = sketch.diagrams.map((data) => diagram(data, sketch, frame));
  const [rule, where] = [html("i", { class: "rule", hidden: true }), html("b", { class: "where" })];
  const places = [...new Set([...sketch.stations.map(({ x }) => x), ...sketch.steps.flatMap(({ x }) => x)])].sort(
    (a, b) => a - b,
  );
  let shown = null;
  const show = (x) => {
    shown = x;
    drawn.forEach(([, read]) => read(x));
    rule.hidden = x === null;
    rule.style.left = `${frame.at(x)}px`;
    where.textContent = x === null ? "" : placeText(sketch, x);
  };
  const point = ({ clientX, currentTarget }) => {
    const x = frame.place(clientX - currentTarget.getBoundingClientRect().left);
    const [nearest] = places.toSorted((a, b) => Math.abs(a - x) - Math.abs(b - x));
    show(Math.abs(nearest - x) * frame.along < SNAP ? nearest : Math.min(Math.max(x, 0), sketch.length));
  };
  const body = html(
    "div",
    {
      class: "diagrams",
      tabindex: 0,
      role: "group",
      "aria-label": "Diagrams. The left and right arrow keys read them at each station.",
      onpointermove: point,
      onpointerdown: point,
      onpointerleave: ({ pointerType }) => pointerType === "mouse" && show(null),
      onblur: () => show(null),
      onkeydown: (event) =>
        /Left|Right/.test(event.key) && show(places[stepped(event, places.indexOf(shown), places.length)]),
    },
    html("p", { class: "key" }, legend(sketch), where),
    drawn.map(([element]) => element),
  );
  const bends = isBent(sketch.diagrams);
  const open = unfolded.get(bends) ?? bends;
  const summary = html("summary", { onclick: () => unfolded.set(bends, !fold.open) }, "Along the shaft");
  const fold = html("details", { class: "minor", open }, summary, body);
  return [fold, rule];
}

export function sketchOf(sketch) {
  return responsive("sketch", (width) => {
    const frame = frameOf(sketch, width);
    return [
      sideView(sketch, frame),
      html("p", { class: "scale" }, caption(sketch, frame)),
      sketch.diagrams.length > 0 && diagrams(sketch, frame),
    ];
  });
}

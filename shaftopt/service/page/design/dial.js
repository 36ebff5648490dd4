// A wheel's direction, as the shaft is seen from its left end: y is up, and z to the right.
import { html, svg } from "../dom.js";

const STEP = 15; // degrees

function degreesOf(text = "") {
  const [, number, unit] = text.match(/^([-+]?\d*\.?\d+)\s*(deg|°|rad)$/) ?? [];
  return unit === "rad" ? (number * 180) / Math.PI : Number(number);
}

/** Its element, and a function that points it as a text says. The field beside it serves the keyboard. */
export function dial(onTurn) {
  const mate = svg("g", { class: "mate" }, svg("path", { d: "M0 0V-9" }), svg("circle", { cy: -12, r: 4 }));
  const turn = (event) => {
    if (!event.buttons) return;
    element.setPointerCapture(event.pointerId);
    const { x, y, width, height } = element.getBoundingClientRect();
    const angle = Math.atan2(event.clientX - x - width / 2, y + height / 2 - event.clientY);
    onTurn(`${(STEP * Math.round((angle * 180) / Math.PI / STEP) + 360) % 360} deg`);
  };
  const element = html(
    "span",
    {
      class: "dial",
      title: "Where the mating wheel lies, seen from the left end. Drag to turn it.",
      onpointerdown: turn,
      onpointermove: turn,
    },
    svg(
      "svg",
      { viewBox: "-17 -17 34 34", "aria-hidden": "true" },
      svg("circle", { class: "ring", r: 12 }),
      mate,
      svg("circle", { class: "step", r: 4 }),
    ),
  );
  const point = (text) => {
    mate.setAttribute("transform", `rotate(${degreesOf(text) || 0})`);
    mate.classList.toggle("unset", Number.isNaN(degreesOf(text)));
  };
  return [element, point];
}

// The mounts on a ruler, where they are added and dragged. It needs no answer, and draws the last one behind them.
import { fill, html, sentence, svg } from "../dom.js";
import { LINE, clipped, label, lettering, thinnedRows } from "../sketch/labels.js";
import { band, symbol } from "../sketch/symbols.js";
import { KINDS } from "./fields.js";
import { icon } from "./form.js";
import { lengthText, metresOf, roundStep, shown, snapped } from "./places.js";

const [HEIGHT, AXIS, RULER] = [164, 86, 140]; // pixels from the top
const THICKEST = 44;
const PLAIN = { diameter: 16, width: 18 }; // pixels, where no answer gives a size
const SLACK = 4; // pixels that a press may move and still be a click

/** Calls `onMove` once the pointer has left where it was pressed, and at the end `onEnd`, with null if it is cancelled. */
function follow(start, onMove, onEnd) {
  if (start.button !== 0) return;
  const [target, listening] = [start.currentTarget, new AbortController()];
  let hasMoved = false;
  const listen = (type, listener) =>
    target.addEventListener(type, (event) => event.pointerId === start.pointerId && listener(event), {
      signal: listening.signal,
    });
  const end = (event) => {
    listening.abort();
    onEnd(event, hasMoved);
  };
  target.setPointerCapture(start.pointerId);
  listen("pointermove", (event) => {
    hasMoved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > SLACK;
    if (hasMoved) onMove(event);
  });
  listen("pointerup", end);
  listen("lostpointercapture", () => end(null));
}

export class Track {
  /** `actions` are add(kind, metres), move(mount, metres), drop(mount), pick(mount) and remove(mount). */
  constructor(actions) {
    Object.assign(this, { actions, mounts: [], handles: new Map(), faulty: [], designed: null, isHeld: false });
    this.ground = html("div");
    this.element = html(
      "div",
      { class: "track", role: "group", "aria-label": "The mounts along the shaft" },
      this.ground,
    );
    this.palette = html(
      "div",
      { class: "palette" },
      KINDS.map((kind) => this.source(kind)),
    );
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Where the text is no plain length, the last answer may know. */
  placeOf = (mount) => metresOf(mount.position) ?? (mount.position && this.designed?.mounts.get(mount.name)?.position);
  places = () => this.mounts.map(this.placeOf).filter(Number.isFinite);
  at = (metres) => (metres - this.start) * this.scale;

  /** The scale stays as it is under a drag, so that a part keeps to the pointer. */
  fit(width) {
    const ends = this.mounts.flatMap((mount) =>
      [-0.5, 0.5].map((side) => this.placeOf(mount) + side * (metresOf(mount.width) ?? 0)),
    );
    const known = ends.filter(Number.isFinite);
    const [first, last] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 0];
    const span = this.mounts.length > 2 ? Math.max(last - first, 0.03) : Math.max(last - first, 0.3);
    [this.start, this.scale] = [first - 0.14 * span, width / (1.28 * span)];
    this.step = roundStep(3 / this.scale);
  }

  draw() {
    const width = this.element.clientWidth;
    if (!width) return;
    if (!this.isHeld) this.fit(width);
    const steps = this.designed?.steps ?? [];
    const across = Math.min(this.scale, THICKEST / Math.max(...steps.map(({ diameter }) => diameter)));
    const placed = this.mounts.filter((mount) => Number.isFinite(this.placeOf(mount)));
    for (const [mount, handle] of this.handles) {
      if (!placed.includes(mount) && this.handles.delete(mount)) handle.remove();
    }
    placed.forEach((mount) => this.drawHandle(mount, across));
    const names = placed.map((mount) =>
      label(this.at(this.placeOf(mount)), [{ text: clipped(mount.name ?? "", 12), class: "name" }]),
    );
    const rows = thinnedRows(
      names.filter(({ x }) => x >= 0 && x <= width),
      width,
      2,
      12,
    );
    const outlines = steps.map(({ start, length, diameter }) =>
      band(this.at(start), this.at(start + length), diameter * across),
    );
    fill(
      this.ground,
      svg(
        "svg",
        { width, height: HEIGHT, "aria-hidden": "true" },
        rows.map((row, index) => row.map((one) => lettering(one, 20 - LINE * index))),
        svg(
          "g",
          { transform: `translate(0 ${AXIS})` },
          !this.designed?.isCurrent && svg("path", { class: "blank", d: band(8, width - 8, PLAIN.diameter) }),
          outlines.map((d) => svg("path", { class: this.designed.isCurrent ? "step" : "step old", d })),
          svg("path", { class: "centre", d: `M0 0H${width}` }),
        ),
        this.ruler(width),
        !placed.length && svg("text", { x: width / 2, y: 50 }, "Drag two bearings and your parts here, or click them."),
      ),
    );
  }

  ruler(width) {
    const step = roundStep(42 / this.scale);
    const first = Math.ceil((this.start + 16 / this.scale) / step);
    const ticks = Array.from({ length: Math.ceil(width / this.scale / step) }, (_, index) => (first + index) * step);
    const tick = (metres) => [
      svg("path", { class: "rule", d: `M${this.at(metres)} ${RULER}v5` }),
      svg("text", { x: this.at(metres), y: RULER + 18 }, shown(metres)),
    ];
    const unit = lengthText(0).split(" ")[1];
    return [
      svg("path", { class: "rule", d: `M0 ${RULER}H${width}` }),
      ticks.filter((metres) => this.at(metres) < width - 44).map(tick),
      svg("text", { class: "end", x: width - 6, y: RULER + 18 }, unit),
    ];
  }

  drawHandle(mount, across) {
    if (!this.handles.has(mount)) this.handles.set(mount, this.element.appendChild(this.handle(mount)));
    const [handle, seat, place] = [this.handles.get(mount), this.designed?.mounts.get(mount.name), this.placeOf(mount)];
    const wide = Math.max(this.scale * (metresOf(mount.width) ?? seat?.width) || PLAIN.width, 8);
    const box = Math.max(wide + 4, 28);
    Object.assign(handle.style, { left: `${this.at(place) - box / 2}px`, width: `${box}px` });
    handle.classList.toggle("faulty", this.faulty.includes(mount));
    Object.assign(handle, {
      ariaLabel: `${mount.name ?? ""} ${mount.kind}`,
      ariaValueNow: shown(place),
      ariaValueText: mount.position,
    });
    const apex = mount.teeth === "bevel" ? { "+x": -1, "-x": 1 }[mount.thrust] : 0;
    const drawn = symbol(mount.kind, 0, wide, (seat ? seat.diameter * across : PLAIN.diameter) / 2, { apex });
    fill(handle, svg("svg", { viewBox: `${-box / 2} -52 ${box} 104` }, drawn), html("span", {}, mount.position));
  }

  handle(mount) {
    const { move, drop, pick, remove } = this.actions;
    const onpointerdown = (start) => {
      const from = this.placeOf(mount);
      const onMove = ({ clientX }) => {
        this.isHeld = true;
        move(mount, snapped(from + (clientX - start.clientX) / this.scale, this.step));
      };
      follow(start, onMove, (event, hasMoved) => {
        this.isHeld = false;
        if (hasMoved) drop(mount);
        else if (event) pick(mount);
      });
    };
    const onkeydown = (event) => {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (["Delete", "Backspace"].includes(event.key)) return remove(mount);
      if (!way) return;
      event.preventDefault();
      const step = event.shiftKey ? roundStep(0) : this.step;
      move(mount, way * step * (Math.floor((way * this.placeOf(mount)) / step + 1e-6) + 1));
    };
    const title = "Drag it, or press the arrow keys; with Shift, in finer steps";
    return html("div", { class: "handle", role: "slider", tabindex: 0, title, onpointerdown, onkeydown });
  }

  /** A part of the palette. A click adds it in a free place, and a drag where it is dropped. */
  source(kind) {
    const ghost = html("div", { class: "ghost" });
    let wasDragged = false;
    const placeAt = ({ clientX, clientY }) => {
      const { left, right, top, bottom } = this.element.getBoundingClientRect();
      const isOver = clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
      return isOver ? snapped(this.start + (clientX - left) / this.scale, this.step) : null;
    };
    const onMove = (event) => {
      const place = placeAt(event);
      fill(ghost, icon(kind), place !== null && html("span", {}, lengthText(place)));
      Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
      document.body.append(ghost);
    };
    const onEnd = (event, hasMoved) => {
      ghost.remove();
      wasDragged = hasMoved;
      if (event && hasMoved && placeAt(event) !== null) this.actions.add(kind, placeAt(event));
    };
    const onclick = ({ detail }) => (detail === 0 || !wasDragged) && this.actions.add(kind);
    const attributes = {
      type: "button",
      "aria-label": `Add ${kind}`,
      onclick,
      onpointerdown: (start) => follow(start, onMove, onEnd),
    };
    return html("button", attributes, icon(kind), sentence(kind));
  }
}

// The state of a layout, and the track and the fields that change it.
import { $, fill, html } from "../dom.js";
import { SHAFT_FIELDS, valueOf } from "./fields.js";
import { Group, MountRow } from "./form.js";
import { History } from "./history.js";
import { isDriven } from "./layout.js";
import { freePlace, lengthText } from "./places.js";
import { Track } from "./track.js";

const button = (text, onclick) => html("button", { type: "button", onclick }, text);

export class Editor {
  history = new History();

  /** `onChange` is told after each change whether more is likely to follow at once. */
  constructor(state, onChange) {
    this.onChange = onChange;
    this.track = new Track({
      add: (kind, place) => this.add(kind, place),
      move: (mount, place) =>
        lengthText(place) !== mount.position && this.edit(mount, "position", lengthText(place), true),
      drop: () => this.drop(),
      pick: (mount) => this.rowOf(mount).element.scrollIntoView({ block: "nearest" }),
      remove: (mount) => this.remove(mount),
    });
    this.undo = button("Undo", () => this.travel("undo"));
    this.redo = button("Redo", () => this.travel("redo"));
    this.clear = button("Clear", () => this.replace({ shaft: {}, mounts: [] }));
    [this.basics, this.settings] = [html("div", { class: "settings" }), html("div", { class: "settings" })];
    // Rows must not change places under the caret, so typed positions are put in order once it has left them all.
    const onfocusout = ({ relatedTarget }) => relatedTarget && !this.list.contains(relatedTarget) && this.arrange();
    this.list = html("div", { class: "mount-rows", onfocusout });
    this.error = html("p", { class: "error", role: "alert" });
    this.load(state);
  }

  rowOf = (mount) => this.rows.find((row) => row.owner === mount);

  load(state) {
    this.state = state;
    const edit = this.edit.bind(this);
    this.groups = Object.values(SHAFT_FIELDS).map((fields) => new Group(fields, state.shaft, edit));
    this.rows = [];
    const section = (title, index) => {
      const { grid, error, fields } = this.groups[index];
      if (index < 2) return html("fieldset", {}, html("legend", { class: !index && "unseen" }, title), grid, error);
      const open = $("details", this.settings)?.open || fields.some(({ definition }) => state.shaft[definition.key]);
      return html("details", { open }, html("summary", {}, title), grid, error);
    };
    const [basics, ...others] = Object.keys(SHAFT_FIELDS).map(section);
    fill(this.basics, basics);
    fill(this.settings, others);
    this.arrange();
  }

  /** The rows in order along the shaft. */
  arrange() {
    const place = (mount) => this.track.placeOf(mount) ?? Infinity;
    const row = (mount) => this.rowOf(mount) ?? new MountRow(mount, this.edit.bind(this), this.remove.bind(this));
    this.rows = this.state.mounts.sort((one, other) => place(one) - place(other) || 0).map(row);
    const elements = this.rows.map(({ element }) => element);
    const shown = [...this.list.children];
    if (elements.length !== shown.length || elements.some((one, index) => one !== shown[index])) fill(this.list, elements);
    this.refresh();
  }

  refresh() {
    const { mounts } = this.state;
    this.track.mounts = mounts;
    [...this.rows, ...this.groups].forEach((group) => group.refresh(mounts));
    [this.undo.disabled, this.redo.disabled] = [!this.history.past.length, !this.history.future.length];
    this.track.draw();
  }

  edit(owner, key, value, isTyped = false) {
    this.history.note(this.state, isTyped ? [owner, key] : null);
    if (key === "locates") this.state.mounts.forEach((mount) => delete mount.locates);
    if (value) owner[key] = value;
    else delete owner[key];
    this.onChange(isTyped);
    this.refresh();
  }

  drop() {
    this.history.run = null;
    this.arrange();
    this.onChange(false);
  }

  /** Its figures are left to the user: a made-up power or diameter could be overlooked. */
  add(kind, place = freePlace(kind, this.track.places())) {
    const { mounts } = this.state;
    this.history.note(this.state);
    let number = 1;
    while (mounts.some(({ name }) => name === `${kind}${number}`)) number += 1;
    const mount = { kind, name: `${kind}${number}`, position: lengthText(place) };
    const flow = !mounts.some(isDriven) ? "power-in" : mounts.some((one) => one.flow === "rest") ? "power-out" : "rest";
    if (kind !== "bearing") mount.flow = kind === "disk" ? "none" : flow;
    mounts.push(mount);
    this.onChange(false);
    this.arrange();
    const isWanted = ({ definition, element }) => definition.isNeeded && !element.hidden && !valueOf(mount, definition);
    const wanted = this.rowOf(mount).fields.find(isWanted)?.input;
    // On a phone, a focused field would scroll the track away and raise the keyboard.
    (matchMedia("(pointer: fine)").matches && wanted ? wanted : this.track.handles.get(mount))?.focus();
  }

  remove(mount) {
    this.history.note(this.state);
    this.state.mounts = this.state.mounts.filter((one) => one !== mount);
    this.onChange(false);
    this.arrange();
    this.undo.focus({ preventScroll: true });
  }

  replace(state) {
    this.history.note(this.state);
    this.track.designed = null;
    this.load(state);
    this.onChange(false);
  }

  travel(way) {
    const state = this.history[way](this.state);
    if (state === this.state) return;
    this.load(state);
    this.onChange(false);
  }

  showSlips(slips) {
    const taken = [
      ...this.rows.flatMap((row) => row.showSlips(slips, true)),
      ...this.groups.flatMap((group) => group.showSlips(slips)),
    ];
    this.error.textContent = slips
      .filter((slip) => !taken.includes(slip))
      .map(({ message }) => message)
      .join(" ");
    this.track.faulty = slips.map(({ owner }) => owner);
    this.track.draw();
  }
}

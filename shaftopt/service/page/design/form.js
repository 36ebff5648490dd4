// The fields on the page: a group for each mount, and those of the whole shaft.
import { $, VERBATIM, html, sentence, svg } from "../dom.js";
import { measure, setText, textOf } from "../measure.js";
import { symbol } from "../sketch/symbols.js";
import { dial } from "./dial.js";
import { HELP, counts, fieldsOf, valueOf } from "./fields.js";

let made = 0;

export const icon = (kind) =>
  svg(
    "svg",
    { class: "icon", viewBox: "-16 -24 32 48", "aria-hidden": "true" },
    symbol(kind, 0, kind === "disk" ? 10 : 18, 4, { rise: kind === "bearing" ? 14 : 19 }),
    svg("path", { class: "step", d: "M-15-4h30v8h-30z" }),
  );

/** A name also stands in formulas and in the names of results. */
const asName = (text) => text.replace(/[^\p{L}\p{N}_]+/gu, "_").replace(/^(?=\p{N})/u, "_");

function control({ key, unit, choices, isSwitch, hint, list }, id) {
  const shared = { id, "data-key": key };
  if (choices)
    return html(
      "select",
      shared,
      choices.map(([value, text]) => html("option", { value }, text)),
    );
  if (isSwitch) return html("input", { ...shared, type: "checkbox" });
  if (unit && unit !== "number") return measure(unit, { ...shared, placeholder: hint });
  return html("input", { ...shared, ...VERBATIM, placeholder: hint, list });
}

/** Its element, and a function that brings it up to date with its owner. */
function field(definition, owner, onEdit) {
  const { key, label, isSwitch, isWide, hasDial } = definition;
  const id = `design-field-${(made += 1)}`;
  const box = control(definition, id);
  const input = $("input", box) ?? box;
  const read = () => (isSwitch ? input.checked : key === "name" ? asName(input.value.trim()) : textOf(input));
  input.addEventListener("input", () => onEdit(owner, key, read(), input.type === "text"));
  if (key === "name") input.addEventListener("change", () => (input.value = owner.name ?? ""));
  const [knob, point] = hasDial ? dial((text) => text !== owner[key] && onEdit(owner, key, text, true)) : [];
  const element = html(
    "div",
    { class: `field${isWide ? " wide" : ""}${hasDial ? " dialled" : ""}`, title: HELP[key] },
    isSwitch ? html("label", { class: "check" }, box, label) : [html("label", { for: id }, label), box, knob],
  );
  const refresh = () => {
    const value = valueOf(owner, definition);
    if (isSwitch) input.checked = Boolean(value);
    else if (read() !== value) setText(input, value);
    point?.(value);
  };
  return { definition, element, input, refresh };
}

/** The fields of one owner, with a line for their slips. */
export class Group {
  constructor(definitions, owner, onEdit) {
    this.owner = owner;
    this.fields = definitions.map((definition) => field(definition, owner, onEdit));
    this.error = html("p", { class: "error", role: "alert", id: `design-error-${made}` });
    this.grid = html(
      "div",
      { class: "grid-of-fields" },
      this.fields.map(({ element }) => element),
    );
  }

  /** A rare field that has a say is never folded away. */
  refresh(mounts, showsRare) {
    for (const { definition, element, input, refresh } of this.fields) {
      const isFolded =
        definition.isRare && !showsRare && !this.owner[definition.key] && document.activeElement !== input;
      element.hidden = isFolded || !counts(definition, this.owner, mounts);
      refresh();
    }
  }

  /** Takes those slips that are its own, and returns them. */
  showSlips(slips, takesAll = false) {
    const has = (key) => this.fields.some(({ definition }) => definition.key === key);
    const own = slips.filter(({ owner, key }) => owner === this.owner && (takesAll || has(key)));
    const labelOf = (key) => this.fields.find(({ definition }) => definition.key === key)?.definition.label;
    const line = ({ key, message }) => (own.length > 1 && has(key) ? `${labelOf(key)}: ${message}` : message);
    this.error.textContent = [...new Set(own.map(line))].join("\n");
    for (const { definition, input } of this.fields) {
      const isWrong = own.some(({ key }) => key === definition.key);
      for (const [name, value] of [
        ["aria-invalid", "true"],
        ["aria-describedby", this.error.id],
      ]) {
        if (isWrong) input.setAttribute(name, value);
        else input.removeAttribute(name);
      }
    }
    if (own.length) this.grid.closest("details")?.setAttribute("open", "");
    return own;
  }
}

export class MountRow extends Group {
  constructor(mount, onEdit, onRemove) {
    super(fieldsOf(mount.kind), mount, onEdit);
    const unfold = () => {
      this.more.ariaExpanded = String(this.more.ariaExpanded !== "true");
      this.refresh();
    };
    this.more = html(
      "button",
      { type: "button", class: "more", "aria-expanded": "false", title: "More fields", onclick: unfold },
      "⋯",
    );
    this.remove = html("button", { type: "button", title: "Remove", onclick: () => onRemove(mount) }, "×");
    $("label", this.grid).textContent = `${sentence(mount.kind)} name`;
    this.element = html(
      "div",
      { class: "mount-row", role: "group" },
      icon(mount.kind),
      this.grid,
      html("div", { class: "row-actions" }, this.remove, this.more),
      this.error,
    );
  }

  refresh() {
    const name = this.owner.name ?? this.owner.kind;
    super.refresh([], this.more.ariaExpanded === "true");
    this.element.ariaLabel = name;
    this.more.ariaLabel = `More fields of ${name}`;
    this.remove.ariaLabel = `Remove ${name}`;
  }
}

// Line numbers and marks for a textarea. It lies over a copy of its text, which wraps alike and sets its height.
import { html } from "../dom.js";

export class Lines {
  constructor(editor) {
    this.editor = editor;
    this.copy = html("div", { class: "lines", "aria-hidden": "true" });
    editor.before(this.copy);
    editor.addEventListener("input", () => this.follow());
    this.follow();
  }

  /** Only the lines that changed are replaced, so a mark moves with its line, and goes when that is edited. */
  follow() {
    const [old, texts] = [[...this.copy.children], this.editor.value.split("\n")];
    const most = Math.min(old.length, texts.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head].textContent === texts[head]) head++;
    while (head + tail < most && old.at(-1 - tail).textContent === texts.at(-1 - tail)) tail++;
    old.slice(head, old.length - tail).forEach((line) => line.remove());
    const next = old[old.length - tail] ?? null;
    for (const text of texts.slice(head, texts.length - tail)) this.copy.insertBefore(html("div", {}, text), next);
  }

  /** Marks these lines, counted from 1, and no others. */
  mark(numbers) {
    [...this.copy.children].forEach((line, index) => line.classList.toggle("slip", numbers.includes(index + 1)));
  }

  goTo(number) {
    const end = this.editor.value.split("\n").slice(0, number).join("\n").length;
    this.editor.setSelectionRange(end, end);
    this.editor.focus({ preventScroll: true });
    this.copy.children[number - 1]?.scrollIntoView({ block: "nearest" });
  }

  /** The name of the table that the caret is in; "" at the top. */
  table() {
    const { value, selectionStart } = this.editor;
    const above = value.slice(0, `${value}\n`.indexOf("\n", selectionStart));
    return [...above.matchAll(/^\s*\[\[?\s*([a-z_]+)[^\n=]*\]\s*(?:#.*)?$/gm)].at(-1)?.[1] ?? "";
  }
}

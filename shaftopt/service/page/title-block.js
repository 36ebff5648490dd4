// What the title block of a tool's reports and drawings says.
import { $, $$, html } from "./dom.js";
import { changed, expectKeys } from "./kept.js";

// By query parameter.
const LABELS = {
  project: "Project",
  document_number: "Document number",
  revision: "Revision",
  author: "Author",
  checker: "Checker",
};
const LONGEST = 120;

const inputs = (tool) => $$(`#${tool}-tool .title-block input`);

export const titleOf = (tool) =>
  Object.fromEntries(inputs(tool).map((input) => [input.dataset.title, input.value.trim()]).filter(([, text]) => text));

function showCount(tool) {
  const count = Object.keys(titleOf(tool)).length;
  $(`#${tool}-tool .title-block summary`).dataset.count = count ? `${count} set` : "";
}

export function restoreTitle(tool, title) {
  expectKeys(title, Object.keys(LABELS));
  for (const input of inputs(tool)) input.value = title[input.dataset.title] ?? "";
  showCount(tool);
}

export function addTitleBlock(tool) {
  const field = ([name, label]) =>
    html(
      "div",
      { class: "field" },
      html("label", { for: `${tool}-title-${name}` }, label),
      html("input", { id: `${tool}-title-${name}`, "data-title": name, maxlength: LONGEST, autocomplete: "off" }),
    );
  // It has no say in the answer, so the tool's form must not hear of it.
  const onEdit = (event) => {
    event.stopPropagation();
    showCount(tool);
    changed();
  };
  const root = $(`#${tool}-tool`);
  ($("[data-title-block]", root) ?? $(".inputs", root) ?? root).append(
    html(
      "details",
      { class: "title-block", oninput: onEdit, onchange: onEdit },
      html("summary", {}, "Title block of the report"),
      html("div", { class: "fields" }, Object.entries(LABELS).map(field)),
    ),
  );
}

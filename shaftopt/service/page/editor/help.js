// The tables and fields of a study, as the service lists them.
import { $, $$, fill, html } from "../dom.js";
import { explain } from "../panel.js";
import { get, units } from "../service.js";

const [card, search, button] = [$("#study-help"), $("#help-search"), $("#help")];
let topics = null;

function topic({ key, heading, about, fields }, wanted, isOpen) {
  const matches = (...texts) => texts.join(" ").toLowerCase().replaceAll("_", " ").includes(wanted);
  const found = matches(heading) ? fields : fields.filter(({ name, meaning }) => matches(name, meaning));
  const entry = (field) => [
    html("dt", {}, html("code", {}, field.name)),
    html("dd", {}, field.meaning, field[units()] && html("span", { class: "quiet" }, ` · ${field[units()]}`)),
  ];
  const summary = html("summary", {}, heading, html("span", { class: "quiet" }, about));
  return found.length > 0 && html("details", { open: isOpen, "data-table": key }, summary, html("dl", {}, found.map(entry)));
}

function list(open = []) {
  if (!topics) return;
  const wanted = search.value.trim().toLowerCase().replaceAll("_", " ");
  const found = topics.map((one) => topic(one, wanted, Boolean(wanted) || open.includes(one.key))).filter(Boolean);
  fill($("#help-topics"), found.length ? found : html("p", { class: "quiet" }, "No table or field matches."));
}

function show(shown) {
  card.hidden = !shown;
  button.ariaExpanded = shown;
}

/** `tableAtCaret` gives the table to unfold. */
export function addHelp(tableAtCaret) {
  button.addEventListener("click", async () => {
    show(card.hidden);
    if (card.hidden) return;
    try {
      topics ??= await get("page/reference");
    } catch (error) {
      return fill($("#help-topics"), html("p", { class: "error" }, explain(error)));
    }
    list([tableAtCaret()]);
    card.scrollIntoView({ block: "nearest" });
    $("#help-topics").scrollTop = $("#help-topics [open]")?.offsetTop ?? 0;
  });
  search.addEventListener("input", () => list());
  $("#units").addEventListener("change", () => list($$("[open]", card).map((one) => one.dataset.table)));
  $(".close", card).addEventListener("click", () => (show(false), button.focus()));
}

// Elements are built from nodes and never from markup, so users' text stays text.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

const present = (children) =>
  children.flat(Infinity).filter((child) => child !== false && child !== "" && child != null);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

export const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const fill = (element, ...children) => element.replaceChildren(...present(children));

export const VERBATIM = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };

export function saveAs(file) {
  const href = URL.createObjectURL(file);
  html("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const words = (name) =>
  name.includes(".") ? name : sentence(name.replaceAll("_", " ").replace("von mises", "von Mises"));

/** In a layout, wheel.key_length reads "Key length (wheel)". */
export function resultName(name, mounts) {
  const [owner, word] = name.split(".");
  return word && mounts.some((mount) => mount.name === owner) ? `${words(word)} (${owner})` : words(name);
}

/** A box that is drawn anew at its real width, so that lettering keeps its size on any screen. */
export function responsive(className, draw) {
  const box = html("div", { class: className });
  let drawnAt = 0;
  const observer = new ResizeObserver(() => {
    if (!box.isConnected) return observer.disconnect();
    if (box.clientWidth && box.clientWidth !== drawnAt) fill(box, draw((drawnAt = box.clientWidth), box.clientHeight));
  });
  observer.observe(box);
  return box;
}

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Home: -Infinity, End: Infinity };

/** The index that a key moves to in a list, or null for any other key. */
export function stepped(event, index, count) {
  if (!(event.key in STEPS)) return null;
  event.preventDefault();
  return Math.min(Math.max(index + STEPS[event.key], 0), count - 1);
}

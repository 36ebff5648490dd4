// Work in the browser's storage. A tab has its own copy, so that two tabs do not undo each other on a reload.
import { withoutLargestFile } from "./files.js";

const PREFIX = "shaftopt.1.";

/** False where the storage is full or switched off. */
function put(storage, key, text) {
  try {
    window[storage].setItem(PREFIX + key, text);
    return true;
  } catch {
    return false;
  }
}

function take(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(PREFIX + key));
  } catch {
    return null;
  }
}

/** This tab's, or else the latest of any. */
export function read(key) {
  const value = take("sessionStorage", key) ?? take("localStorage", key);
  if (value) put("sessionStorage", key, JSON.stringify(value));
  return value;
}

export function write(key, value) {
  const text = JSON.stringify(value);
  return put("sessionStorage", key, text) && put("localStorage", key, text);
}

/** Gives the work as it was written, without the files that do not fit; null if none of it could be. */
export function writeWork(name, work) {
  while (work && !write(name, work)) work = withoutLargestFile(work);
  return work;
}

/** The work of a tool that a link or a new start has replaced, the latest first. */
export const readAside = (name) => take("localStorage", `aside.${name}`) ?? [];
export const writeAside = (name, works) => put("localStorage", `aside.${name}`, JSON.stringify(works));

// Requests to the service.
import { $, saveAs } from "./dom.js";

const LARGEST_FILE = 14e6; // in base64 it must still fit a request
const GONE = 410;
const PROGRESS_MILLISECONDS = 1000;

export class Refusal extends Error {
  /** `slips` are all that the service found, this one first: each a place, a message and perhaps a line. */
  constructor(place, message, slips = [{ place, message }]) {
    super(message);
    this.place = place;
    this.slips = slips;
  }
}

export const units = () => $("#units :checked").value;

let tokenPrompt = null;

function askForToken(wasWrong) {
  const dialog = $("#token-dialog");
  tokenPrompt ??= new Promise((resolve) => {
    $(".error", dialog).textContent = wasWrong ? "That is not the token. Try again." : "";
    $("form", dialog).onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.token = $("#token").value.trim();
      dialog.close("entered");
    };
    dialog.onclose = () => {
      tokenPrompt = null;
      resolve(dialog.returnValue === "entered");
    };
    dialog.returnValue = "";
    dialog.showModal();
  });
  return tokenPrompt;
}

async function send(path, options = {}) {
  const token = sessionStorage.token;
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Refusal("", "the service does not answer. Is “shaftopt serve” still running?");
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (token !== sessionStorage.token || (await askForToken(Boolean(token)))) return send(path, options);
    throw new Refusal("", "this service needs its token. Reload the page to enter it.");
  }
  const error = await response.json().catch(() => ({ place: "", message: `the service answered ${response.status}.` }));
  const slips = [error, ...(error.others ?? [])].map(({ place, message, line }) => ({
    place: ["body", "service"].includes(place) ? "" : place,
    message,
    line,
  }));
  throw Object.assign(new Refusal(slips[0].place, error.message, slips), { status: response.status });
}

export const get = async (path) => (await send(path)).json();

/** A question fixed as it was asked, so that its downloads match its answer whatever is typed later. */
export function question(task, fields, settings = {}) {
  const [body, system] = [JSON.stringify(fields), units()];
  const ask = (query, signal) =>
    send(`page/${task}?${new URLSearchParams({ units: system, ...settings, ...query })}`, { method: "POST", body, signal });
  let kept = {}; // names the answer on show, where the service holds it
  let repeats = false; // whether a second search would give the same
  const askOfShown = (query, signal) =>
    ask({ ...query, ...kept }, signal).catch((error) => {
      if (error.status !== GONE || !repeats) throw error;
      return ask(query, signal);
    });
  return {
    // A study has the same designs in either system of units; a sizing takes other stock.
    text: [task, body, JSON.stringify(settings), task === "run" || system].join(),
    /** `onProgress` is told how a long search is going. */
    async view(signal = new AbortController().signal, onProgress = () => {}) {
      const watch = crypto.getRandomValues(new Uint32Array(4)).join("");
      let timer = setInterval(async () => {
        const { progress } = await get(`page/progress/${watch}`).catch(() => ({}));
        if (progress && timer && !signal.aborted) onProgress(progress);
      }, PROGRESS_MILLISECONDS);
      try {
        const view = await (await ask({ watch }, signal)).json();
        kept = view.kept ? { shown: watch } : {};
        repeats = view.repeats;
        for (const design of view.designs ?? []) {
          design.fetchSketch = async (signal) => (await askOfShown({ output: "sketch", row: design.row }, signal)).json();
        }
        return view;
      } finally {
        timer = clearInterval(timer);
      }
    },
    blob: async (output, row) => (await askOfShown({ output, row })).blob(),
    async download(output, row, more = {}) {
      const response = await askOfShown({ output, row, ...more });
      const name = decodeURIComponent(response.headers.get("Content-Disposition").split("UTF-8''")[1]);
      const content = await response.blob();
      saveAs(new File([content], name, { type: content.type }));
    },
  };
}

/** A file as its bytes, so that the service works out its encoding. */
export function attachment(file) {
  return new Promise((resolve, reject) => {
    if (file.size > LARGEST_FILE) {
      return reject(
        new Refusal(file.name, `the page takes files up to ${LARGEST_FILE / 1e6} MB. Use the command line.`),
      );
    }
    const reader = new FileReader();
    reader.onload = () => resolve({ base64: reader.result.split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Refusal(file.name, "this cannot be read. Choose a file, not a folder."));
    reader.readAsDataURL(file);
  });
}

// What the tools and the answers need of the work that is kept. The rest is in keeping/.

/** Call it after a change to what a tool's `save` gives, unless an input event tells of it. */
export const changed = () => dispatchEvent(new Event("workchanged"));

/** By tool and then by card: the row that was picked, and a checksum of the question that it belongs to. */
export const picks = {};

function checksum(text) {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum = (Math.imul(sum, 31) + text.charCodeAt(index)) | 0;
  return sum;
}

const picksOf = ({ card }) => (picks[card.closest(".tool").id.replace("-tool", "")] ??= {});

export function pickedRow(question) {
  const pick = picksOf(question)[question.card.id];
  return pick?.of === checksum(question.text) ? pick.row : null;
}

export function pick(question, row) {
  picksOf(question)[question.card.id] = { of: checksum(question.text), row };
  changed();
}

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** For `restore`: a state with a key that the tool lacks must not be read as if it had none. */
export function expectKeys(state, keys) {
  if (!isTable(state) || Object.keys(state).some((key) => !keys.includes(key))) throw new TypeError("not a state of this tool");
}

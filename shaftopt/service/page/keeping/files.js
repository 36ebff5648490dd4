// Attached files are left out of work that has no room for them, and the work then names them as `missing`.

/** The same work without its largest file; null if it has none. */
export function withoutLargestFile(work) {
  const size = ([, content]) => (content.base64 ?? content).length;
  const [largest, ...others] = Object.entries(work.state.files ?? {}).sort((a, b) => size(b) - size(a));
  if (!largest) return null;
  const state = { ...work.state, files: Object.fromEntries(others) };
  return { ...work, state, missing: [...(work.missing ?? []), largest[0]] };
}

/** As the start of a sentence, such as: “a.csv” is too large */
export const tooLarge = (names) =>
  `${names.map((name) => `“${name}”`).join(" and ")} ${names.length > 1 ? "are" : "is"} too large`;

// The work that the page keeps.

/** Call it after any change to what a tool's `save` gives. */
export const changed = () => dispatchEvent(new Event("workchanged"));

// Undo and redo, as whole states in JSON.

const MOST = 200;

export class History {
  past = [];
  future = [];
  run = null;

  /** Call it before a change. Changes of one `run`, such as the keystrokes in a field, are undone as one. */
  note(state, run = null) {
    const goesOn = run && this.run?.every((part, index) => part === run[index]);
    if (!goesOn) this.past = [...this.past.slice(-MOST), JSON.stringify(state)];
    [this.run, this.future] = [run, []];
  }

  undo = (state) => this.step(this.past, this.future, state);
  redo = (state) => this.step(this.future, this.past, state);

  step(from, to, state) {
    this.run = null;
    if (!from.length) return state;
    to.push(JSON.stringify(state));
    return JSON.parse(from.pop());
  }
}

// Undo and redo.

const MOST_STEPS = 500;

/** @template State */
export class Steps {
  /** @param {State} present */
  constructor(present) {
    this.present = present;
    /** @type {State[]} */
    this.past = [];
    /** @type {State[]} */
    this.future = [];
  }

  /**
   * A state that equals the present one is no step.
   * @param {State} state
   */
  take(state) {
    if (JSON.stringify(state) === JSON.stringify(this.present)) return false;
    this.past = [...this.past, this.present].slice(-MOST_STEPS);
    this.present = state;
    this.future = [];
    return true;
  }

  undo() {
    this.#move(this.past, this.future);
  }

  redo() {
    this.#move(this.future, this.past);
  }

  /**
   * @param {State[]} from
   * @param {State[]} to
   */
  #move(from, to) {
    const state = from.pop();
    if (state === undefined) return;
    to.push(this.present);
    this.present = state;
  }
}

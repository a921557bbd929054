// Where the player stands among a run's frames, and how it moves on by itself. It knows no element.

import { clamp } from "../base/numbers.js";

/** @typedef {"paused" | "playing" | "live"} Mode */
/** @typedef {keyof typeof SPEEDS} Speed */

const SHORTEST_WAIT = 40; // ms; at higher speeds, frames are passed over
const LONG_RUN = 2.5; // s; by then, a visitor who has touched nothing would rather see where the solver is

/** Each gives the milliseconds for a frame, from its place and the number of all. */
export const SPEEDS = {
  /** @type {(place: number, count: number) => number} */
  "Speeding up": (place, count) => Math.max(Math.min(800, 9000 / count), 1400 * 0.8 ** place),
  Slow: () => 3000,
  Steady: () => 700,
  /** @type {(place: number, count: number) => number} */
  Fast: (_, count) => Math.min(200, 3500 / count),
};

/**
 * It outlasts the players, so that a run is found as it was left. The script itself may be loaded again.
 * @typedef {{ speed: Speed, runs: Map<string, { place: number, mode: Mode }> }} Memory
 */
const shared = /** @type {{ rcsvizPlayback?: Memory }} */ (globalThis);
shared.rcsvizPlayback ??= { speed: "Speeding up", runs: new Map() };
const memory = shared.rcsvizPlayback;

export class Playback {
  place = 0;
  count = 0;
  /** @type {Mode} */
  mode = "paused";
  isSolving = false;
  #isUntouched = false;
  #timer = 0;
  #run;
  #onChange;

  /**
   * @param {string} run
   * @param {() => void} onChange
   */
  constructor(run, onChange) {
    this.#run = run;
    this.#onChange = onChange;
  }

  get last() {
    return Math.max(0, this.count - 1);
  }

  get speed() {
    return memory.speed;
  }

  set speed(speed) {
    memory.speed = speed;
    this.#isUntouched = false;
    this.#move(this.place, this.mode);
  }

  /**
   * @param {PlayerMessage["opening"]} opening
   * @param {{ iteration: number }[]} frames
   */
  open(opening, frames) {
    const left = memory.runs.get(this.#run);
    if (typeof opening === "number") {
      const place = frames.findIndex(({ iteration }) => iteration >= opening);
      this.#move(place < 0 ? this.last : place, "paused");
    } else if (left?.mode === "paused") {
      this.#move(left.place, "paused");
    } else if (opening === "play" && !left) {
      this.#isUntouched = true;
      this.#move(0, "playing");
    } else {
      this.follow();
    }
  }

  /**
   * @param {number} count Of all frames so far.
   * @param {number} [seconds] For which the solver has run, if it still does.
   */
  extend(count, seconds) {
    this.count = count;
    this.isSolving = seconds !== undefined;
    const isLong = this.#isUntouched && (seconds ?? 0) > LONG_RUN;
    if (this.mode === "live" || isLong) this.follow();
  }

  /** Stands at the latest frame, and goes along with the solver for as long as that runs. */
  follow() {
    this.#isUntouched = false;
    this.#move(this.last, this.isSolving ? "live" : "paused");
  }

  /** @param {number} place */
  rest(place) {
    this.#isUntouched = false;
    this.#move(place, "paused");
  }

  toggle() {
    if (this.mode !== "paused") {
      this.rest(this.place);
      return;
    }
    const isOver = this.place === this.last && !this.isSolving;
    this.#move(isOver ? 0 : this.place + 1, "playing");
  }

  close() {
    clearTimeout(this.#timer);
  }

  /**
   * @param {number} place
   * @param {Mode} mode
   */
  #move(place, mode) {
    clearTimeout(this.#timer);
    this.place = clamp(place, 0, this.last);
    this.mode = mode;
    if (mode === "playing" && this.place === this.last && !this.isSolving) this.mode = "paused";
    memory.runs.set(this.#run, { place: this.place, mode: this.mode });
    if (this.mode === "playing") this.#playOn();
    this.#onChange();
  }

  #playOn() {
    const each = SPEEDS[this.speed](this.place, this.count);
    const began = performance.now();
    const advance = () => {
      if (this.place === this.last && this.isSolving && !this.#isUntouched) {
        this.follow(); // it has caught up
        return;
      }
      // Only frames too quick to be seen anyway are passed over when drawing lags.
      const due = each < 2 * SHORTEST_WAIT ? Math.round((performance.now() - began) / each) : 1;
      this.#move(this.place + Math.max(1, due), "playing");
    };
    this.#timer = window.setTimeout(advance, Math.max(each, SHORTEST_WAIT));
  }
}

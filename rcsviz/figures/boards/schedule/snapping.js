// Where a piece's ends like to be: at other pieces' ends, at the moment that its task is ready, or on the grid.

import { nearest, tidy } from "../numbers.js";
import { Timing } from "./rules.js";

const NOISE = 1e-6; // of a step of the grid

export class Snapping {
  /**
   * @param {ScheduleSetup} setup
   * @param {Placed[]} others
   * @param {number} task
   * @param {number} grid
   */
  constructor(setup, others, task, grid) {
    this.origin = setup.axis[0];
    this.grid = grid;
    const ends = others.flatMap((piece) => [piece.start, piece.end]);
    this.magnets = [this.origin, setup.tasks[task].release, new Timing(setup, others).ready(task), ...ends];
  }

  /**
   * The start of a piece of this length, or with no length a single moment. A magnet within `reach` beats the grid.
   * @param {number} time
   * @param {number} reach
   * @param {number} length
   */
  near(time, reach, length = 0) {
    const magnet = nearest(this.#starts(length), time);
    const onGrid = Math.round(time / this.grid) * this.grid;
    const attracts = Math.abs(magnet - time) <= Math.max(reach, Math.abs(onGrid - time));
    return Math.max(this.origin, attracts ? magnet : tidy(onGrid));
  }

  /**
   * The next such start in a direction. A leap passes over the grid.
   * @param {number} time
   * @param {number} direction 1 or -1
   * @param {{ length?: number, leaps?: boolean }} options
   */
  next(time, direction, { length = 0, leaps = false } = {}) {
    const steps = Math.floor((direction * time) / this.grid + NOISE) + 1;
    const stops = this.#starts(length).filter((start) => direction * (start - time) > NOISE * this.grid);
    if (!leaps) stops.push(tidy(direction * steps * this.grid));
    return stops.length ? Math.max(this.origin, nearest(stops, time)) : time;
  }

  /** @param {number} length */
  #starts(length) {
    return [...this.magnets, ...this.magnets.map((magnet) => tidy(magnet - length))];
  }
}

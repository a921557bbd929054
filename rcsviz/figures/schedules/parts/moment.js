// The cursor of a schedule: what runs at its moment, what room is left, and why the other tasks wait.

import { cursor } from "../../base/cursor.js";
import { lengthOf, shortNumber } from "../../base/numbers.js";
import { Clock } from "./clock.js";

/** @import { Listing } from "../../base/cursor.js" */
/** @import { Timeline } from "../../base/timeline.js" */
/** @import { Schedule } from "./schedule.js" */

/**
 * A resource, or without demands the machines.
 * @typedef {{ name: string, unit: string, capacity: number, demands: Record<number, number> | null }} Supply
 */

/**
 * What can hold a task back. The lists have an entry for each task. See interactive.py.
 * @typedef {object} Rules
 * @property {Supply[]} supplies
 * @property {number[]} ends
 * @property {number[]} narrowest The fewest machines that it can run on.
 * @property {number[] | null} releases
 * @property {number[][] | null} predecessors
 * @property {Record<number, [first: number, label: string, until: number][]>} lags By the task that waits.
 */

const PLAY_MILLISECONDS = 14_000;
const BEAT = 50;
const MOST_CAUSES = 3;
const NOISE = 1e-9; // of a capacity: sums of demands are exact in the solver, but not here

/**
 * @param {Timeline<Schedule>} timeline
 * @param {Rules} rules
 */
export function momentCursor(timeline, rules) {
  const clock = new Clock(timeline.subject.timekeeping);
  return cursor(timeline, {
    begin: timeline.subject.pieces.start.reduce((earliest, start) => Math.min(earliest, start), 0),
    hint: "Drag or play the cursor to see what runs, and why the others wait.",
    beat: BEAT,
    next: (time, played) => time + (lengthOf(played) * BEAT) / PLAY_MILLISECONDS,
    visit(time) {
      if (time === null) return null;
      const label = clock.days ? clock.text(time) : clock.length(time, 4);
      return { label, listings: new Moment(timeline.subject, rules, time).listings() };
    },
  });
}

class Moment {
  /**
   * @param {Schedule} schedule
   * @param {Rules} rules
   * @param {number} time
   */
  constructor({ names, pieces, timekeeping }, rules, time) {
    this.clock = new Clock(timekeeping);
    this.names = names;
    this.rules = rules;
    this.time = time;
    /** @type {Map<number, number>} The number of machines that each running task holds. */
    this.running = new Map();
    this.nextStart = names.map(() => Infinity);
    for (const [piece, task] of pieces.task.entries()) {
      if (pieces.start[piece] > time) this.nextStart[task] = Math.min(this.nextStart[task], pieces.start[piece]);
      else if (time < pieces.end[piece]) this.running.set(task, pieces.width?.[piece] ?? 1);
    }
    this.free = rules.supplies.map((supply) => roomIn(supply, this.running));
  }

  /** @returns {Listing[]} */
  listings() {
    const { names, running, nextStart } = this;
    const waiting = [...names.keys()].filter((task) => nextStart[task] < Infinity && !running.has(task));
    waiting.sort((first, second) => nextStart[first] - nextStart[second]);

    /** @type {Listing[]} */
    const listings = [{ title: "Running", entries: [...running.keys()], describe: (task) => [names[task]] }];
    if (this.rules.supplies.length > 0) listings.push(this.#roomLeft());
    listings.push({ title: "Waiting", entries: waiting, describe: (task) => [names[task], this.#reason(task)] });
    return listings;
  }

  /** @returns {Listing} The tightest supply first. */
  #roomLeft() {
    const { supplies } = this.rules;
    const shares = supplies.map((supply, number) => this.free[number] / supply.capacity);
    return {
      title: "Room left",
      entries: [...supplies.keys()].sort((first, second) => shares[first] - shares[second]),
      describe: (number) => {
        const { name, unit, capacity } = supplies[number];
        return [name, `${withUnit(shortNumber(this.free[number]), unit)} of ${shortNumber(capacity)}`];
      },
    };
  }

  /** @param {number} task */
  #reason(task) {
    return this.#release(task) ?? this.#predecessors(task) ?? this.#lag(task) ?? this.#shortage(task) ?? "would fit";
  }

  /** @param {number} task */
  #release(task) {
    const release = this.rules.releases?.[task] ?? 0;
    return release > this.time ? `is released at ${this.clock.text(release)}` : null;
  }

  /** @param {number} task */
  #predecessors(task) {
    const predecessors = this.rules.predecessors?.[task] ?? [];
    const unfinished = predecessors.filter((first) => this.rules.ends[first] > this.time);
    return naming(
      "waits for",
      unfinished.map((first) => this.names[first]),
    );
  }

  /**
   * Of several lags, the one that ends last.
   * @param {number} task
   */
  #lag(task) {
    let until = this.time;
    let reason = null;
    for (const [first, label, end] of this.rules.lags[task] ?? []) {
      if (end <= until) continue;
      until = end;
      reason = `waits for ${this.names[first]} (${label}), until ${this.clock.text(until)}`;
    }
    return reason;
  }

  /** @param {number} task */
  #shortage(task) {
    const lacking = [];
    for (const [number, supply] of this.rules.supplies.entries()) {
      const needed = heldOf(supply, task, this.rules.narrowest[task]);
      const missing = needed - this.free[number];
      if (needed > 0 && missing > NOISE * supply.capacity) {
        const amount = supply.unit === "person" ? "" : withUnit(shortNumber(missing), supply.unit);
        lacking.push(`${amount} ${supply.name}`.trim());
      }
    }
    return naming("lacks", lacking);
  }
}

/**
 * @param {Supply} supply
 * @param {number} task
 * @param {number} machines
 */
function heldOf(supply, task, machines) {
  if (supply.demands === null) return machines;
  return supply.demands[task] ?? 0;
}

/**
 * @param {Supply} supply
 * @param {Map<number, number>} running
 */
function roomIn(supply, running) {
  let room = supply.capacity;
  for (const [task, machines] of running) room -= heldOf(supply, task, machines);
  return Math.abs(room) < NOISE * supply.capacity ? 0 : room;
}

/**
 * @param {string} verb
 * @param {string[]} causes
 */
function naming(verb, causes) {
  return causes.length > 0 ? `${verb} ${causes.slice(0, MOST_CAUSES).join(" and ")}` : null;
}

/**
 * @param {string} amount
 * @param {string} unit
 */
function withUnit(amount, unit) {
  return `${amount} ${unit}`.trim();
}

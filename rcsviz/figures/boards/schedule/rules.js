// What a schedule must keep, as model/checker has it for one made by hand. It touches no element.

import { shortNumber } from "../../base/numbers.js";
import { timeText } from "../numbers.js";

const LAST_DIGITS = 1e-13; // of a time: what a few sums of floats lose

/**
 * The time between two neighbouring events, and the pieces that run in it.
 * @typedef {{ start: number, end: number, running: Placed[] }} Stretch
 */

/** The times that the rules look at. */
export class Timing {
  /**
   * @param {ScheduleSetup} setup
   * @param {Placed[]} pieces
   */
  constructor(setup, pieces) {
    this.setup = setup;
    this.pieces = pieces;
    /** Each task's pieces, by start. */
    this.byTask = setup.tasks.map((_, task) =>
      pieces.filter((piece) => piece.task === task).sort((a, b) => a.start - b.start),
    );
    this.starts = this.byTask.map((parts) => parts[0]?.start ?? Infinity);
    /** A task without a piece ends as soon as its release and its links allow. */
    this.ends = this.byTask.map((parts, task) =>
      parts.length ? Math.max(...parts.map((piece) => piece.end)) : setup.tasks[task].release,
    );
    for (const { first, second, lag } of setup.links) {
      if (!this.byTask[second].length) this.ends[second] = Math.max(this.ends[second], this.ends[first] + lag);
    }
    this.value = Math.max(0, ...this.ends.map((end, task) => end + setup.tasks[task].delivery));
    const span = this.value - Math.min(this.value, ...this.starts);
    const shortest = Math.min(...pieces.map((piece) => piece.end - piece.start));
    this.shortestPause = setup.tolerances.time * span;
    this.noise = Math.min(this.shortestPause + LAST_DIGITS * this.value, setup.tolerances.work * shortest);
    this.stretches = this.#stretches();
  }

  /**
   * @param {number} time
   * @param {number} limit
   * @param {number} forgiven
   */
  isBefore(time, limit, forgiven = 0) {
    return limit - time > Math.max(forgiven, this.noise + LAST_DIGITS * Math.abs(limit));
  }

  /**
   * The share of a task's work that no piece does yet.
   * @param {number} task
   */
  left(task) {
    const times = this.setup.tasks[task].times;
    if (!Object.keys(times).length) return 0;
    const share = this.byTask[task].reduce((rest, piece) => rest - (piece.end - piece.start) / times[piece.width], 1);
    return share > this.setup.tolerances.work ? share : 0;
  }

  /**
   * The soonest that a task may start, as far as the others are placed.
   * @param {number} task
   */
  ready(task) {
    const links = this.setup.links.filter((link) => link.second === task);
    return Math.max(this.setup.tasks[task].release, ...links.map(({ first, lag }) => this.ends[first] + lag));
  }

  #stretches() {
    const events = this.pieces.flatMap((piece) => [
      { piece, time: piece.end, order: piece.end - this.noise / 2 },
      { piece, time: piece.start, order: piece.start + this.noise / 2 },
    ]);
    events.sort((a, b) => a.order - b.order);
    /** @type {Set<Placed>} */
    const running = new Set();
    /** @type {Stretch[]} */
    const stretches = [];
    for (const [place, { piece, time }] of events.slice(0, -1).entries()) {
      if (!running.delete(piece)) running.add(piece);
      const end = events[place + 1].time;
      if (end > time && running.size) stretches.push({ start: time, end, running: [...running] });
    }
    return stretches;
  }
}

/**
 * How much of a supply a piece holds.
 * @param {BoardSupply} supply
 * @param {Placed} piece
 */
export function held(supply, piece) {
  return supply.demands ? supply.demands[piece.task] : piece.width;
}

/**
 * Every broken rule but unfinished work, which is no fault while the visitor is still placing tasks.
 * @param {Timing} timing
 */
export function faultsOf(timing) {
  return [...overloads(timing), ...earlyStarts(timing), ...brokenLinks(timing), ...twice(timing), ...pauses(timing)];
}

/**
 * @param {Timing} timing
 * @returns {Generator<Fault>}
 */
function* overloads(timing) {
  for (const [number, supply] of timing.setup.supplies.entries()) {
    const capacity = BigInt(supply.exact?.capacity ?? supply.capacity);
    const demands = supply.exact?.demands.map(BigInt);
    const load = (/** @type {Stretch} */ { running }) =>
      running.reduce((total, piece) => total + (demands?.[piece.task] ?? BigInt(piece.width)), 0n);
    for (const { start, end, parts } of spells(timing, (stretch) => load(stretch) > capacity)) {
      const worst = parts.reduce((a, b) => (load(b) > load(a) ? b : a));
      const used = shortNumber((supply.capacity * Number(load(worst))) / Number(capacity), 12);
      const names = [...new Set(worst.running.filter((piece) => held(supply, piece)).map((piece) => piece.task))];
      const who = names.length > 4 ? `${names.length} tasks` : names.map((task) => nameOf(timing, task)).join(" + ");
      const offered = [shortNumber(supply.capacity, 12), supply.unit, supply.name].filter(Boolean).join(" ");
      const when = `From ${timeText(start)} to ${timeText(end)}`;
      yield { start, end, supply: number, sentence: `${when}, too much is in use: ${used} of ${offered} (${who}).` };
    }
  }
}

/**
 * @param {Timing} timing
 * @returns {Generator<Fault>}
 */
function* earlyStarts(timing) {
  for (const [task, { name, release }] of timing.setup.tasks.entries()) {
    const start = timing.starts[task];
    if (!timing.isBefore(start, release)) continue;
    const sentence = `${name} starts at ${timeText(start)}, before its release at ${timeText(release)}.`;
    yield { start, end: release, task, sentence };
  }
}

/**
 * @param {Timing} timing
 * @returns {Generator<Fault>}
 */
function* brokenLinks(timing) {
  for (const link of timing.setup.links) {
    const start = timing.starts[link.second];
    const end = timing.ends[link.first] + link.lag;
    if (!timing.isBefore(start, end)) continue;
    const first = nameOf(timing, link.first);
    let reason = `before ${first} ends at ${timeText(end)}`;
    if (timing.left(link.first) === 1) reason = `but must wait for ${first}, which is still in the tray`;
    else if (link.lag) reason = `but must wait until ${timeText(end)}: ${timeText(link.lag)} after ${first} ends`;
    const sentence = `${nameOf(timing, link.second)} starts at ${timeText(start)}, ${reason}.`;
    yield { start, end, task: link.second, link, sentence };
  }
}

/**
 * @param {Timing} timing
 * @returns {Generator<Fault>}
 */
function* twice(timing) {
  for (const [task, parts] of timing.byTask.entries()) {
    if (parts.length < 2) continue;
    const isTwice = (/** @type {Stretch} */ { running }) => running.filter((piece) => piece.task === task).length > 1;
    for (const { start, end } of spells(timing, isTwice)) {
      const when = `From ${timeText(start)} to ${timeText(end)}`;
      yield { start, end, task, sentence: `${when}, ${nameOf(timing, task)} runs twice. Its pieces must take turns.` };
    }
  }
}

/**
 * @param {Timing} timing
 * @returns {Generator<Fault>}
 */
function* pauses(timing) {
  for (const [task, { name, isWhole }] of timing.setup.tasks.entries()) {
    if (!isWhole) continue;
    let reached = timing.starts[task];
    for (const { start, end } of timing.byTask[task]) {
      if (timing.isBefore(reached, start, timing.shortestPause)) {
        const sentence = `${name} pauses at ${timeText(reached)}, but must run in one piece.`;
        yield { start: reached, end: start, task, sentence };
      }
      reached = Math.max(reached, end);
    }
  }
}

/**
 * The longest runs of stretches for which something holds.
 * @param {Timing} timing
 * @param {(stretch: Stretch) => boolean} holds
 */
function spells(timing, holds) {
  /** @type {{ start: number, end: number, parts: Stretch[] }[]} */
  const found = [];
  for (const stretch of timing.stretches.filter(holds)) {
    const last = found.at(-1);
    if (last && !timing.isBefore(last.end, stretch.start)) {
      last.end = stretch.end;
      last.parts.push(stretch);
    } else {
      found.push({ start: stretch.start, end: stretch.end, parts: [stretch] });
    }
  }
  return found;
}

/**
 * @param {Timing} timing
 * @param {number} task
 */
function nameOf(timing, task) {
  return timing.setup.tasks[task].name;
}

// What can be done to a piece. Each edit makes new pieces, and leaves the old ones for Undo.

import { clamp } from "../../base/numbers.js";
import { sum, tidy } from "../numbers.js";
import { faultsOf, Timing } from "./rules.js";

/** @param {Placed} piece */
export function lengthOf(piece) {
  return piece.end - piece.start;
}

/**
 * @param {ScheduleSetup} setup
 * @param {number} task
 */
export function widthsOf(setup, task) {
  return Object.keys(setup.tasks[task].times).map(Number);
}

/**
 * @param {Placed[]} pieces
 * @param {number} place
 * @param {Placed[]} replacements
 */
export function replaced(pieces, place, ...replacements) {
  return [...pieces.slice(0, place), ...replacements, ...pieces.slice(place + 1)];
}

/**
 * All that is left of a task, as one piece at the start of the axis.
 * @param {Timing} timing
 * @param {number} task
 * @returns {Placed}
 */
export function rest(timing, task) {
  const { setup } = timing;
  const width = timing.byTask[task].at(-1)?.width ?? widthsOf(setup, task)[0];
  const start = setup.axis[0];
  return { task, start, end: tidy(start + timing.left(task) * setup.tasks[task].times[width]), width, lanes: [] };
}

/**
 * The piece at the first moment at which it breaks no further rule, or failing that after all others.
 * @param {Timing} timing Of the other pieces.
 * @param {Placed} piece
 */
export function firstFit(timing, piece) {
  const ready = Math.max(timing.setup.axis[0], timing.ready(piece.task));
  const starts = [ready, ...timing.pieces.map((other) => other.end).filter((end) => end > ready)];
  const known = new Set(faultsOf(timing).map((fault) => fault.sentence));
  const candidates = starts.sort((a, b) => a - b).map((start) => movedTo(piece, start));
  // A task that waits for this one and is placed too soon is no reason to start any later.
  const isNew = (/** @type {Fault} */ fault) => !fault.link && !known.has(fault.sentence);
  const fits = (/** @type {Placed} */ candidate) =>
    !faultsOf(new Timing(timing.setup, [...timing.pieces, candidate])).some(isNew);
  return candidates.find(fits) ?? candidates[candidates.length - 1];
}

/**
 * @param {Placed} piece
 * @param {number} start
 */
export function movedTo(piece, start) {
  return { ...piece, start, end: tidy(start + lengthOf(piece)) };
}

/**
 * It takes no more work than the tray has left of its task.
 * @param {Timing} timing
 * @param {Placed} piece
 * @param {number} end
 */
export function endingAt(timing, piece, end) {
  const spare = timing.left(piece.task) * timing.setup.tasks[piece.task].times[piece.width];
  const ended = { ...piece, end: tidy(clamp(end, piece.start, piece.end + spare)) };
  return isSliver(timing.setup, ended) ? piece : ended;
}

/**
 * It does the same share of the work.
 * @param {ScheduleSetup} setup
 * @param {Placed} piece
 * @param {number} width
 */
export function withWidth(setup, piece, width) {
  return doing(setup, { ...piece, width }, shareOf(setup, piece));
}

/**
 * The two parts. A moment that is not inside the piece stands for its middle.
 * @param {ScheduleSetup} setup
 * @param {Placed} piece
 * @param {number} moment
 */
export function halves(setup, piece, moment) {
  const at = (/** @type {number} */ time) => [
    { ...piece, end: time },
    { ...piece, start: time },
  ];
  const isInside = !at(moment).some((half) => isSliver(setup, half));
  return at(isInside ? moment : tidy((piece.start + piece.end) / 2));
}

/**
 * One piece that starts with the first of these, and does the work of all.
 * @param {ScheduleSetup} setup
 * @param {Placed[]} parts
 */
export function joined(setup, parts) {
  const first = parts.reduce((a, b) => (b.start < a.start ? b : a));
  return doing(setup, first, sum(parts.map((piece) => shareOf(setup, piece))));
}

/**
 * Whether two pieces look like one: the same task in the same lanes, with no gap.
 * @param {Timing} timing
 * @param {Placed} a
 * @param {Placed} b
 */
export function adjoin(timing, a, b) {
  const gap = Math.max(a.start, b.start) - Math.min(a.end, b.end);
  const areAlike = a.task === b.task && a.width === b.width && a.lanes.join() === b.lanes.join();
  return areAlike && Math.abs(gap) <= timing.noise;
}

/**
 * @param {ScheduleSetup} setup
 * @param {Placed} piece
 */
export function isSliver(setup, piece) {
  return shareOf(setup, piece) <= setup.tolerances.work;
}

/**
 * @param {ScheduleSetup} setup
 * @param {Placed} piece
 */
function shareOf(setup, piece) {
  return lengthOf(piece) / setup.tasks[piece.task].times[piece.width];
}

/**
 * @param {ScheduleSetup} setup
 * @param {Placed} piece
 * @param {number} share
 */
function doing(setup, piece, share) {
  return { ...piece, end: tidy(piece.start + share * setup.tasks[piece.task].times[piece.width]) };
}

// The schedule that all parts in this folder share.

import { lengthOf } from "../../base/numbers.js";

/** @import { Timeline } from "../../base/timeline.js" */
/** @import { Timekeeping } from "./clock.js" */

/**
 * Tasks go by their place in `names`. The pieces come as columns. All times are places on the axis.
 * @typedef {object} Schedule
 * @property {string[]} names
 * @property {Timekeeping} timekeeping
 * @property {Record<string, Span>} planned The file's own schedule, if that is shown.
 * @property {{ task: number[], start: number[], end: number[], width: number[] | null }} pieces
 */

/**
 * A range of time for these tasks: the whole, unless they take so little of it that they would be specks.
 * @param {Timeline<Schedule>} timeline
 * @param {string[]} tasks
 * @param {{ leastShare: number, margin: number }} room The margin is in multiples of the time that they take.
 * @returns {Span}
 */
export function rangeAround({ subject: { names, pieces, planned }, whole }, tasks, { leastShare, margin }) {
  const wanted = new Set(tasks);
  let first = Infinity;
  let last = 0;
  for (const [piece, task] of pieces.task.entries()) {
    if (!wanted.has(names[task])) continue;
    first = Math.min(first, pieces.start[piece]);
    last = Math.max(last, pieces.end[piece]);
  }
  for (const task of tasks.filter((name) => Object.hasOwn(planned, name))) {
    first = Math.min(first, planned[task][0]);
    last = Math.max(last, planned[task][1]);
  }
  const length = last - first;
  if (first === Infinity || length > leastShare * lengthOf(whole)) return whole;
  const begin = Math.min(0, first) - 0.01 * length;
  return [Math.max(begin, first - margin * length), Math.min(whole[1], last + margin * length)];
}

// The time axis. Everything on it is placed in percent, so a new size of the window needs no new drawing.

import { lengthOf, shareOf } from "../../base/numbers.js";
import { box } from "../controls.js";
import { range, tidy, timeText } from "../numbers.js";

const MOST_TICKS = 14;

/**
 * @param {Span} axis
 * @param {number} time
 */
export function percent(axis, time) {
  return `${100 * shareOf(axis, time)}%`;
}

/**
 * @template {HTMLElement} Target
 * @param {Target} target
 * @param {Span} axis
 * @param {{ start: number, end: number }} stretch
 */
export function lay(target, axis, { start, end }) {
  target.style.left = percent(axis, start);
  target.style.width = `${(100 * (end - start)) / lengthOf(axis)}%`;
  return target;
}

/**
 * @param {string} name
 * @param {Span} axis
 * @param {number} time
 * @param {string} label
 */
export function pin(name, axis, time, label) {
  const made = box(name, box("label", label));
  made.style.left = percent(axis, time);
  return made;
}

/** @param {Span} axis */
export function ticks(axis) {
  const least = lengthOf(axis) / (axis[1] < 1e5 ? MOST_TICKS : MOST_TICKS / 3);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(axis[0] / step);
  const times = range(Math.ceil(axis[1] / step) - first, first).map((count) => tidy(count * step));
  return times.map((time) => pin("tick", axis, time, timeText(time)));
}

// Puts dates, or hours and days, on the time axis: as many as suit its zoom and its width.

import { lengthOf } from "../../base/numbers.js";
import { magnification } from "../../base/style.js";
import { Clock, dayText, timeOfDay } from "./clock.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @import { Days } from "./clock.js" */
/** @import { Schedule } from "./schedule.js" */

/** @typedef {[place: number, label: string]} Tick */

const PIXELS_APART = 95;
const DAY_MILLISECONDS = 86_400_000;
const FIRST_MONDAY = 4; // of 1970

/**
 * @param {Timeline<Schedule>} timeline
 * @param {{ panels: string[] }} options
 * @returns {Part}
 */
export function ticks(timeline, { panels }) {
  const clock = new Clock(timeline.subject.timekeeping);
  return {
    prepare({ layout }) {
      const { range } = timeline.view;
      const apart = (lengthOf(range) * PIXELS_APART * Math.sqrt(magnification())) / (timeline.chart.clientWidth || 900);
      const { days } = clock;
      const chosen = days && 3 * apart > days.length ? dayTicks(days, range, apart) : roundTicks(clock, range, apart);
      for (const panel of panels) {
        layout[`xaxis${panel}`].tickvals = chosen.map(([place]) => place);
        layout[`xaxis${panel}`].ticktext = chosen.map(([, label]) => label);
      }
    },
  };
}

/**
 * @param {Clock} clock
 * @param {Span} range
 * @param {number} apart
 */
function roundTicks(clock, [from, to], apart) {
  const { days, unitSeconds } = clock;
  const seconds = clock.steps.find((round) => round >= apart * unitSeconds) ?? apart * unitSeconds;
  const step = seconds / unitSeconds;
  const origin = days?.begin ?? 0;
  /** @type {Tick[]} */
  const chosen = [];
  for (let count = Math.ceil((from - origin) / step); origin + count * step <= to; count++) {
    const place = origin + count * step;
    if (days) {
      const moment = clock.momentAt(days, place);
      chosen.push([place, `${timeOfDay(moment, seconds < 60)}<br>${dayText(moment)}`]);
    } else {
      chosen.push([place, place ? clock.length(place) : "0"]);
    }
  }
  return chosen;
}

/**
 * @param {Days} days
 * @param {Span} range
 * @param {number} apart
 */
function dayTicks({ first, begin, length }, [from, to], apart) {
  const daysApart = apart / length;
  /** @type {Tick[]} */
  const chosen = [];
  for (let count = Math.ceil((from - begin) / length); begin + count * length <= to; count++) {
    const day = new Date((first + count) * DAY_MILLISECONDS);
    if (!hasTick(day, daysApart)) continue;
    chosen.push([begin + count * length, daysApart > 14 ? day.toUTCString().slice(8, 16) : dayText(day)]);
  }
  return chosen;
}

/**
 * @param {Date} day
 * @param {number} apart In days.
 */
function hasTick(day, apart) {
  if (apart <= 1) return true;
  if (apart <= 2) return [1, 3, 5].includes(day.getUTCDay());
  if (apart <= 14) return (day.getTime() / DAY_MILLISECONDS - FIRST_MONDAY) % (apart <= 7 ? 7 : 14) === 0;
  const months = [1, 2, 3, 6, 12, 24].find((count) => 31 * count >= apart) ?? 60;
  return day.getUTCDate() === 1 && (12 * day.getUTCFullYear() + day.getUTCMonth()) % months === 0;
}

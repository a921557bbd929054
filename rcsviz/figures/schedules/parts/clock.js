// Between times, their places on the axis, and their words. The browser's side of analysis/clock.py and base/scale.py.

import { shortNumber } from "../../base/numbers.js";

/**
 * On the axis all days are equally wide, also those off.
 * @typedef {object} Days
 * @property {number} first Counted from 1970.
 * @property {number} begin The time at which that day's work begins: 0, or less.
 * @property {number} length Of a working day.
 * @property {[opens: number, closes: number][]} hours
 */

/**
 * See `clock_spec` in time_axis.py.
 * @typedef {object} Timekeeping
 * @property {string} unit
 * @property {number} unitSeconds
 * @property {boolean} isLong Whether lengths are told in hours and days.
 * @property {boolean} countsDays Whether 24 of those hours make a day.
 * @property {number[]} steps The seconds that may lie between two ticks.
 * @property {[time: number, width: number][]} pauses
 * @property {Days | null} days
 */

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86_400;
/** @type {[name: string, seconds: number][]} */
const PARTS = [
  ["d", DAY],
  ["h", HOUR],
  ["min", MINUTE],
  ["s", 1],
];

export class Clock {
  /** @param {Timekeeping} timekeeping */
  constructor({ unit, unitSeconds, isLong, countsDays, steps, pauses, days }) {
    this.unit = unit;
    this.unitSeconds = unitSeconds;
    this.isLong = isLong;
    this.countsDays = countsDays;
    this.steps = steps;
    this.pauses = pauses;
    this.days = days;
  }

  /** @param {number} place */
  isDayOff(place) {
    let time = place;
    for (const [at, width] of this.pauses) {
      if (time < at + width) return time >= at;
      time -= width;
    }
    return false;
  }

  /** @param {number} time */
  length(time, digits = 6) {
    return this.isLong
      ? hoursAndDays(time * this.unitSeconds, this.countsDays)
      : `${shortNumber(time, digits)} ${this.unit}`.trim();
  }

  /**
   * What is at this place on the axis: a date with its time of day, or a time.
   * @param {number} place
   */
  text(place, isEnd = false) {
    if (!this.days) return this.isLong ? this.length(place) : shortNumber(place);
    const moment = this.momentAt(this.days, place, isEnd);
    if (!isEnd && this.isDayOff(place)) return `${dayText(moment)}, a day off`;
    const hasSeconds = this.unit === "s" && moment.getUTCSeconds() > 0;
    return `${dayText(moment)}, ${timeOfDay(moment, hasSeconds)}`;
  }

  /**
   * The calendar's clock is read as UTC, which no summer time shifts.
   * @param {Days} days
   * @param {number} place
   */
  momentAt({ first, begin, length, hours }, place, isEnd = false) {
    const dayLength = Math.round(length * this.unitSeconds);
    const lastSecond = isEnd ? 1 : 0;
    const seconds = Math.round((place - begin) * this.unitSeconds) - lastSecond;
    const day = Math.floor(seconds / dayLength);
    let sinceMidnight = 0;
    let left = seconds - day * dayLength;
    for (const [opens, closes] of hours) {
      if (left >= 0) sinceMidnight = opens * HOUR + left;
      left -= (closes - opens) * HOUR;
    }
    return new Date(1000 * ((first + day) * DAY + sinceMidnight + lastSecond));
  }
}

/** @param {Date} moment */
export function dayText(moment) {
  const [weekday, day, month] = moment.toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month}`;
}

/**
 * @param {Date} moment
 * @param {boolean} hasSeconds
 */
export function timeOfDay(moment, hasSeconds) {
  return moment.toISOString().slice(11, hasSeconds ? 19 : 16);
}

/**
 * @param {number} seconds
 * @param {boolean} countsDays
 * @returns {string}
 */
function hoursAndDays(seconds, countsDays) {
  if (seconds < 0) return `-${hoursAndDays(-seconds, countsDays)}`;
  if (seconds < MINUTE) return `${shortNumber(seconds, 4)} s`;
  let left = seconds < HOUR ? Math.round(seconds) : MINUTE * Math.round(seconds / MINUTE);
  const parts = [];
  for (const [name, size] of PARTS.slice(countsDays ? 0 : 1)) {
    if (left >= size) parts.push(`${Math.floor(left / size).toLocaleString("en")} ${name}`);
    left %= size;
  }
  return parts.join(" ");
}

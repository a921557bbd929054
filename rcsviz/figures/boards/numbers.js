// Times and weights as people write them.

import { shortNumber } from "../base/numbers.js";

const LARGEST_DENOMINATOR = 24;
const LARGEST_IMPROPER = 10;
const ROUNDING = 1e-9;

/**
 * Such as 5/2, where the denominator is small.
 * @param {number} value
 */
export function fractionText(value) {
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const numerator = Math.round(value * denominator);
    if (Math.abs(value * denominator - numerator) > ROUNDING || (value && !numerator)) continue;
    return denominator === 1 ? numerator.toLocaleString("en") : `${numerator}/${denominator}`;
  }
  return shortNumber(value);
}

/**
 * A decimal where a short one is exact, as 2.5 is, and otherwise a fraction such as 7/3 or 39 1/6.
 * @param {number} value
 */
export function timeText(value) {
  const isShort = Math.abs(value - Number(value.toFixed(4))) <= ROUNDING * Math.min(1, value);
  if (isShort) return shortNumber(value, 13);
  const part = fractionText(value % 1);
  return value > LARGEST_IMPROPER && part.includes("/")
    ? `${fractionText(Math.floor(value))} ${part}`
    : fractionText(value);
}

/**
 * Reads 2.5, 7/3, 39 1/6 or 1,200. Anything else, and any negative number, is NaN.
 * @param {string} text
 */
export function typedNumber(text) {
  const plain = text.replace(/,(?=\d{3}\b)/g, "").replace(",", ".");
  const [, whole = 0, numerator, denominator = 1] =
    plain.trim().match(/^(?:(\d+) +(?=\d+\/))?([\d.]+)(?:\/([\d.]+))?$/) ?? [];
  const value = Number(whole) + Number(numerator) / Number(denominator);
  return value <= 1e18 ? value : Number.NaN;
}

/**
 * Without the noise by which 0.1 + 0.2 misses 0.3.
 * @param {number} value
 */
export function tidy(value) {
  return Number(value.toPrecision(15));
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} several
 */
export function plural(count, noun, several = `${noun}s`) {
  return `${count} ${count === 1 ? noun : several}`;
}

/** @param {number[]} values */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * @param {number} count
 * @param {number} first
 */
export function range(count, first = 0) {
  return Array.from({ length: count }, (_, place) => first + place);
}

/**
 * The value that is closest to the target, or Infinity if there is none.
 * @param {number[]} values
 * @param {number} target
 */
export function nearest(values, target) {
  return values.reduce((best, value) => (Math.abs(value - target) < Math.abs(best - target) ? value : best), Infinity);
}

// Arithmetic on the ranges of axes, and numbers for people.

/** @param {Span} span */
export function lengthOf([from, to]) {
  return to - from;
}

/**
 * How far along a span a value lies: 0 at its start, 1 at its end.
 * @param {Span} span
 * @param {number} value
 */
export function shareOf(span, value) {
  return (value - span[0]) / lengthOf(span);
}

/**
 * @param {Span} span
 * @param {number} share
 */
export function valueAt(span, share) {
  return span[0] + share * lengthOf(span);
}

/**
 * Where the limits cross, the lower one holds.
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function shortNumber(value, digits = 6) {
  return Number(value.toPrecision(digits)).toLocaleString("en", { maximumSignificantDigits: digits });
}

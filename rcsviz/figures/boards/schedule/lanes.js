// Which lanes the pieces lie in. No rule depends on that, so pieces stay where they were put for as long as they can.

import { clamp } from "../../base/numbers.js";
import { nearest, range } from "../numbers.js";

export const LEAST_LANES = 4;
const NOISE = 1e-9; // of a piece's length

/**
 * @param {Placed} a
 * @param {Placed} b
 */
function meet(a, b) {
  const shorter = Math.min(a.end - a.start, b.end - b.start);
  return Math.min(a.end, b.end) - Math.max(a.start, b.start) > NOISE * shorter;
}

/**
 * @param {Placed} a
 * @param {Placed} b
 */
export function cover(a, b) {
  return meet(a, b) && a.lanes.some((lane) => b.lanes.includes(lane));
}

/**
 * The pieces in the same order, each in free lanes if there are any. The one that was `moved` gives way first.
 * @param {ScheduleSetup} setup
 * @param {Placed[]} pieces
 * @param {number} moved
 */
export function arranged(setup, pieces, moved = -1) {
  const places = range(pieces.length);
  const movedLast = [...places].sort((a, b) => Number(a === moved) - Number(b === moved));
  const steady = seated(setup, pieces, movedLast);
  if (steady.fits) return steady.pieces;
  // In the order of their starts, pieces find room whenever there are machines enough.
  const byStart = [...places].sort((a, b) => pieces[a].start - pieces[b].start);
  const afresh = seated(setup, pieces, byStart);
  return afresh.fits ? afresh.pieces : steady.pieces;
}

/**
 * @param {ScheduleSetup} setup
 * @param {Placed[]} pieces
 * @param {number[]} order
 */
function seated(setup, pieces, order) {
  const count = setup.machines || pieces.length + 1 + Math.max(0, ...pieces.flatMap((piece) => piece.lanes));
  /** @type {Placed[]} */
  const done = [];
  let fits = true;
  for (const place of order) {
    const piece = pieces[place];
    const size = setup.machines ? piece.width : 1;
    const taken = new Set(done.filter((other) => meet(piece, other)).flatMap((other) => other.lanes));
    const wished = wishOf(piece, size, count);
    const lanes = wished.some((lane) => taken.has(lane)) ? freeLanes(wished, taken, count) : wished;
    fits &&= lanes !== null;
    done[place] = { ...piece, lanes: lanes ?? wished };
  }
  return { pieces: done, fits };
}

/**
 * @param {Placed} piece
 * @param {number} size
 * @param {number} count
 */
function wishOf({ lanes }, size, count) {
  if (lanes.length === size && lanes.every((lane) => lane < count)) return lanes;
  return range(size, clamp(lanes[0] ?? 0, 0, count - size));
}

/**
 * As many as were wished for: near those, and side by side if possible.
 * @param {number[]} wished
 * @param {Set<number>} taken
 * @param {number} count
 */
function freeLanes(wished, taken, count) {
  const size = wished.length;
  const free = range(count).filter((lane) => !taken.has(lane));
  if (free.length < size) return null;
  const firsts = free.filter((lane, place) => free[place + size - 1] === lane + size - 1);
  return firsts.length ? range(size, nearest(firsts, wished[0])) : free.slice(0, size);
}

/**
 * Where lanes mean nothing, empty ones go before any beyond the usual number is needed.
 * @param {ScheduleSetup} setup
 * @param {Placed[]} pieces
 */
export function closedUp(setup, pieces) {
  const used = new Set(pieces.flatMap((piece) => piece.lanes));
  const count = Math.max(0, ...used) + 1;
  if (setup.machines || count <= LEAST_LANES) return pieces;
  const empty = range(count).filter((lane) => !used.has(lane));
  const dropped = empty.slice(-(count - LEAST_LANES));
  const moved = (/** @type {number} */ lane) => lane - dropped.filter((other) => other < lane).length;
  return pieces.map((piece) => ({ ...piece, lanes: piece.lanes.map(moved) }));
}

/**
 * Runs of adjacent lanes, each as its first lane and their number.
 * @param {number[]} lanes
 */
export function blocksOf(lanes) {
  /** @type {[number, number][]} */
  const blocks = [];
  for (const lane of lanes) {
    const last = blocks.at(-1);
    if (last && last[0] + last[1] === lane) last[1] += 1;
    else blocks.push([lane, 1]);
  }
  return blocks;
}

// Where boxes are too fine to tell apart, what they add up to in each column of pixels.
import { lengthOf } from "../../base/numbers.js";

/** @import { Layer } from "./detail.js" */
/** @typedef {{ times: Span, levels: Span, width: number, height: number }} Frame */

const FULL = 0.97; // of the capacity

/**
 * In a profile, the use, in another colour where it is full. In a Gantt chart, how many tasks of each row run.
 * @param {CanvasRenderingContext2D} pen
 * @param {Layer} layer
 * @param {number[]} boxes
 * @param {Frame} frame
 * @param {{ usual: string, full: string }} colours
 */
export function paintSums(pen, layer, boxes, frame, colours) {
  const { levels, width, height } = frame;
  const down = -height / lengthOf(levels);
  const { capacity } = layer;
  for (const { floor, sums } of rowsOf(layer, boxes, frame)) {
    let sum = 0;
    for (let column = 0; column < width; column++) {
      sum += sums[column];
      if (sum < 1e-9) continue;
      const tall = Math.max(sum * Math.abs(down), 1);
      pen.fillStyle = capacity !== null && sum >= FULL * capacity ? colours.full : colours.usual;
      pen.fillRect(column, (floor - levels[1]) * down - tall, 1, tall);
    }
  }
}

/**
 * @param {Layer} layer
 * @param {number[]} boxes
 * @param {Frame} frame
 */
function rowsOf(layer, boxes, frame) {
  /** @type {Map<number, { floor: number, sums: Float64Array }>} */
  const rows = new Map();
  for (const box of boxes) {
    const key = layer.capacity === null ? Math.round((layer.bottom[box] + layer.top[box]) / 2) : 0;
    const row = rows.get(key) ?? { floor: 0, sums: new Float64Array(frame.width + 2) };
    if (layer.capacity === null) row.floor = Math.max(row.floor, layer.top[box]);
    addBox(row.sums, layer, box, frame);
    rows.set(key, row);
  }
  return rows.values();
}

/**
 * `changes` holds the differences from column to column. A box counts for the share of a column that it covers.
 * @param {Float64Array} changes
 * @param {Layer} layer
 * @param {number} box
 * @param {Frame} frame
 */
function addBox(changes, layer, box, { times, width }) {
  const tall = Math.abs(layer.top[box] - layer.bottom[box]);
  for (const [time, sign] of [
    [layer.left[box], 1],
    [layer.right[box], -1],
  ]) {
    const place = Math.min(Math.max(((time - times[0]) / lengthOf(times)) * width, 0), width);
    const column = Math.floor(place);
    changes[column] += sign * tall * (column + 1 - place);
    changes[column + 1] += sign * tall * (place - column);
  }
}

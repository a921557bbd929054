// Draws only what can be seen of each layer of boxes: as bars where they are few, and otherwise as one image,
// of the boxes or of their sums.

import { cleared, element } from "../../base/elements.js";
import { lengthOf, shortNumber } from "../../base/numbers.js";
import { plainText } from "../../base/style.js";
import { Clock } from "./clock.js";
import { paintSums } from "./sums.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @import { Schedule } from "./schedule.js" */
/** @import { Frame } from "./sums.js" */

/**
 * Boxes as columns. See `Layers` in paint.py.
 * @typedef {object} Layer
 * @property {string} name
 * @property {string} panel
 * @property {boolean} isLabelled
 * @property {boolean} isOutlined
 * @property {boolean} isTotal Whether the boxes are the steps of a sum, and belong to no task.
 * @property {boolean} sumsUp
 * @property {number | null} capacity Of a profile.
 * @property {number[]} standingOut The boxes that are drawn on top of the sums.
 * @property {number[]} left
 * @property {number[]} right
 * @property {number[]} bottom
 * @property {number[]} top
 * @property {number[]} shade
 * @property {number[]} task
 * @property {(0 | 1)[]} dimmed
 */

/**
 * @typedef {object} Options
 * @property {Layer[]} layers
 * @property {string[]} palette
 * @property {string} labelColour
 * @property {{ usual: string, full: string }} sumColours
 * @property {number} dimmedOpacity
 */

const MOST_BARS = 500;
const MOST_BARS_AMONG_SUMS = 120;
const MOST_LABELS = 250;

/**
 * @param {Timeline<Schedule>} timeline
 * @param {Options} options
 * @returns {Part}
 */
export function detail(timeline, options) {
  return {
    prepare({ data, layout }) {
      const traces = [];
      layout.images = [];
      for (const layer of options.layers) {
        const axis = layout[`yaxis${layer.panel}`];
        const seen = boxesIn(layer, timeline.view.range, axis.range);
        const isClose = timeline.isZoomed && !layer.isTotal;
        if (layer.sumsUp ? isClose && seen.length <= MOST_BARS_AMONG_SUMS : seen.length <= MOST_BARS) {
          traces.push(asBars(layer, seen, timeline, options));
          continue;
        }
        const width = Math.ceil(timeline.chart.clientWidth * devicePixelRatio);
        const height = Math.ceil(layout.height * lengthOf(axis.domain) * devicePixelRatio);
        const frame = { times: timeline.view.range, levels: axis.range, width, height };
        layout.images.push(asImage(layer, seen, frame, options));
        if (layer.sumsUp) traces.push(asBars(layer, layer.standingOut, timeline, options));
      }
      // A panel without a trace would not be drawn.
      const anchors = options.layers.map((layer) => ({ type: "scatter", x: [], y: [], ...axesOf(layer) }));
      data.unshift(...traces, ...anchors);
    },
  };
}

/** @param {Layer} layer */
function axesOf({ panel }) {
  return { xaxis: `x${panel}`, yaxis: `y${panel}` };
}

/**
 * @param {Layer} layer
 * @param {Span} times
 * @param {Span} levels
 */
function boxesIn({ left, right, bottom, top }, [from, to], levels) {
  const low = Math.min(...levels);
  const high = Math.max(...levels);
  const seen = [];
  for (let box = 0; box < left.length; box++) {
    if (right[box] > from && left[box] < to && top[box] > low && bottom[box] < high) seen.push(box);
  }
  return seen;
}

/**
 * @param {Layer} layer
 * @param {number[]} seen
 * @param {Timeline<Schedule>} timeline
 * @param {Options} options
 * @returns {Trace}
 */
function asBars(layer, seen, { subject, theme }, { palette, labelColour, dimmedOpacity }) {
  const { left, right, bottom, top } = layer;
  const clock = new Clock(subject.timekeeping);
  const dimming = Math.round(255 * dimmedOpacity).toString(16);

  /** @param {number} box */
  const nameOf = (box) => subject.names[layer.task[box]] ?? "";
  /** @param {number} box */
  const colourOf = (box) => palette[layer.shade[box]] + (layer.dimmed[box] ? dimming : "");
  /** @param {number} box */
  function hoverOf(box) {
    const what = layer.isTotal ? `${shortNumber(top[box])} in use` : `<b>${plainText(nameOf(box))}</b>`;
    return `${what}<br>${clock.text(left[box])} to ${clock.text(right[box], true)}`;
  }

  const hasLabels = layer.isLabelled && seen.length < MOST_LABELS;
  return {
    type: "bar",
    orientation: "h",
    name: layer.name,
    ...axesOf(layer),
    base: seen.map((box) => left[box]),
    x: seen.map((box) => right[box] - left[box]),
    y: seen.map((box) => (bottom[box] + top[box]) / 2),
    width: seen.map((box) => top[box] - bottom[box]),
    marker: { color: seen.map(colourOf), line: { color: theme.paper, width: layer.isOutlined ? 0.8 : 0 } },
    text: hasLabels ? seen.map((box) => plainText(nameOf(box).slice(0, 20))) : undefined,
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { color: labelColour, size: 13 },
    customdata: seen.map((box) => [nameOf(box), hoverOf(box)]),
    hovertemplate: "%{customdata[1]}<extra></extra>",
  };
}

/**
 * @param {Layer} layer
 * @param {number[]} seen
 * @param {Frame} frame
 * @param {Options} options
 */
function asImage(layer, seen, frame, { palette, dimmedOpacity, sumColours }) {
  const { times, levels, width, height } = frame;
  const canvas = element("canvas");
  const pen = cleared(canvas, width, height);
  const [from, to] = times;
  const across = width / lengthOf(times);
  const down = -height / lengthOf(levels);

  /**
   * @param {number[]} boxes
   * @param {number} leastPixels
   */
  function fill(boxes, leastPixels) {
    for (const box of boxes) {
      const left = (Math.max(layer.left[box], from) - from) * across;
      const right = (Math.min(layer.right[box], to) - from) * across;
      const bottom = (layer.bottom[box] - levels[1]) * down;
      const top = (layer.top[box] - levels[1]) * down;
      const wide = Math.max(right - left, leastPixels);
      const tall = Math.max(Math.abs(top - bottom), leastPixels);
      pen.fillStyle = palette[layer.shade[box]];
      // The steps of a sum overlap, or seams would show between them.
      if (layer.isTotal) pen.fillRect(Math.floor(left), Math.min(bottom, top), wide + 1, tall);
      else pen.fillRect(left, Math.min(bottom, top), wide, tall);
    }
  }

  const dimmed = seen.filter((box) => layer.dimmed[box]);
  const bright = seen.filter((box) => !layer.dimmed[box]);
  const usualPixels = layer.isTotal ? 1 : 0.6;
  if (layer.sumsUp) {
    pen.globalAlpha = dimmed.length > 0 ? 0.35 : 0.8;
    paintSums(pen, layer, seen, frame, sumColours);
  } else {
    pen.globalAlpha = dimmedOpacity;
    fill(dimmed, usualPixels);
    pen.globalAlpha = 1;
    fill(bright, dimmed.length > 0 ? 3 : usualPixels); // the task that is followed must not vanish
  }

  const wholePanel = { xref: `x${layer.panel} domain`, yref: `y${layer.panel} domain`, x: 0, y: 1, sizex: 1, sizey: 1 };
  return {
    source: canvas.toDataURL(),
    name: layer.name,
    sizing: "stretch",
    layer: layer.sumsUp ? "below" : "above",
    ...wholePanel,
  };
}

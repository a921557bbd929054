// Where things lie in a drawn chart, in pixels from its top left corner.

import { lengthOf } from "./numbers.js";

/** @typedef {{ left: number, top: number, width: number, height: number }} Area */

/**
 * The room for all panels, inside the margins that Plotly has widened for the labels.
 * Nothing public tells this. Here is the only use of Plotly's private names, and the reason for the cap on its version.
 * @param {Chart} chart
 * @returns {Area}
 */
export function plotArea(chart) {
  const inside = /** @type {{ _fullLayout: { _size: Record<"l" | "t" | "w" | "h", number> } } & Chart} */ (chart);
  const { l: left, t: top, w: width, h: height } = inside._fullLayout._size;
  return { left, top, width, height };
}

/**
 * @param {Chart} chart
 * @param {string} panel Its number, which is empty for the first.
 * @returns {Area}
 */
export function panelArea(chart, panel) {
  const { left, top, width, height } = plotArea(chart);
  const across = chart.layout[`xaxis${panel}`].domain;
  const up = chart.layout[`yaxis${panel}`].domain;
  return {
    left: left + across[0] * width,
    top: top + (1 - up[1]) * height,
    width: lengthOf(across) * width,
    height: lengthOf(up) * height,
  };
}

// Between a panel's values and the pixels of the overlay.
import { shareOf, valueAt } from "../../base/numbers.js";
import { panelArea } from "../../base/plot_area.js";

/** @import { Timeline } from "../../base/timeline.js" */

/**
 * @param {Timeline<unknown>} timeline
 * @param {string} panel
 */
export function geometryOf({ chart, view }, panel) {
  const { left, top, width, height } = panelArea(chart, panel);
  const levels = chart.layout[`yaxis${panel}`].range;
  return {
    area: { left, top, width, height },
    /** @param {number} time */
    x: (time) => left + shareOf(view.range, time) * width,
    /** @param {number} level */
    y: (level) => top + (1 - shareOf(levels, level)) * height,
    /** @param {number} x */
    timeAt: (x) => valueAt(view.range, (x - left) / width),
    /** @param {number} y */
    levelAt: (y) => valueAt(levels, 1 - (y - top) / height),
  };
}

// Takes the time axis to a task when the visitor begins to follow it, and back when that ends.

import { rangeAround } from "./schedule.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @import { Schedule } from "./schedule.js" */

/**
 * @param {Timeline<Schedule>} timeline
 * @param {{ task: string | null }} options
 * @returns {Part}
 */
export function follow(timeline, { task }) {
  const memory = timeline.memory("follow", { task: /** @type {string | null} */ (null) });
  if (task === memory.task) return {};
  memory.task = task;
  if (task === null) {
    timeline.view.range = timeline.whole;
  } else {
    timeline.view.range = rangeAround(timeline, [task], { leastShare: 0.02, margin: 10 });
    timeline.view.isChosen = false;
  }
  return {};
}

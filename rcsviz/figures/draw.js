// Draws any figure that Python sends: a plain one, or a timeline with the parts that its script names.

import { plot } from "./base/chart.js";
import { fitToScreen } from "./base/style.js";
import { Timeline } from "./base/timeline.js";
import { glide } from "./comparisons/glide.js";
import { handles } from "./comparisons/handles.js";
import { classCursor } from "./graphs/class_cursor.js";
import { detail } from "./schedules/parts/detail.js";
import { follow } from "./schedules/parts/follow.js";
import { key } from "./schedules/parts/key.js";
import { momentCursor } from "./schedules/parts/moment.js";
import { overview } from "./schedules/parts/overview.js";
import { pointedLinks } from "./schedules/parts/pointed_links.js";
import { rows } from "./schedules/parts/rows.js";
import { ticks } from "./schedules/parts/ticks.js";
import { unfolding } from "./schedules/parts/unfolding.js";

/** @import { Theme } from "./base/style.js" */
/** @import { Part, Script } from "./base/timeline.js" */

/** @typedef {Chart & { timeline?: Timeline<unknown> }} Picture */

/**
 * Each states its own subject and options, which arrive as JSON.
 * @type {Record<string, (timeline: Timeline<any>, options: any) => Part>}
 */
const PARTS = {
  classCursor,
  detail,
  follow,
  glide,
  handles,
  key,
  momentCursor,
  overview,
  pointedLinks,
  rows,
  ticks,
  unfolding,
};

/**
 * A timeline keeps its view until the revision changes.
 * @param {Picture} chart
 * @param {Figure & { script?: Script<unknown> }} figure
 * @param {Theme} theme
 * @param {string} revision
 */
export async function draw(chart, figure, theme, revision) {
  const { script } = figure;
  chart.timeline?.close();
  fitToScreen(chart, figure);
  if (!script) {
    await plot(chart, figure);
    return;
  }
  const timeline = new Timeline(chart, figure, script, theme, revision, chart.timeline);
  chart.timeline = timeline;
  await timeline.open(script.parts.map(([name, options]) => PARTS[name](timeline, options)));
}

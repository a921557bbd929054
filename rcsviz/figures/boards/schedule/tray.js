// The tasks, each with what is left of it to place.

import { element } from "../../base/elements.js";
import { shortNumber } from "../../base/numbers.js";
import { box, mark, write } from "../controls.js";
import { plural, timeText } from "../numbers.js";
import { lengthOf, rest, widthsOf } from "./edits.js";

/** @import { Timing } from "./rules.js" */

const MOST_IN_ONE_COLUMN = 8;
const MOST_WITH_DETAILS = 18;
const MOST_WIDTHS_LISTED = 8;

/**
 * What a task needs and waits for, in a few words each.
 * @param {ScheduleSetup} setup
 * @param {number} task
 */
export function needsOf(setup, task) {
  const { times, release, delivery, isWhole } = setup.tasks[task];
  const needs = [];
  for (const { name, demands, capacity } of setup.supplies) {
    if (demands?.[task])
      needs.push(capacity === 1 && demands[task] === 1 ? name : `${name} ${shortNumber(demands[task])}`);
  }
  const widths = widthsOf(setup, task);
  if (widths.length > MOST_WIDTHS_LISTED) needs.push(`${widths[0]} to ${plural(Math.max(...widths), setup.laneName)}`);
  else if (widths.length > 1) needs.push(widths.map((width) => `${timeText(times[width])} on ${width}`).join(", "));
  else if (setup.laneName === "processor") needs.push(plural(widths[0], setup.laneName));
  if (release) needs.push(`from ${timeText(release)}`);
  if (delivery) needs.push(`delivery ${timeText(delivery)}`);
  const earlier = setup.links.filter((link) => link.second === task).map((link) => setup.tasks[link.first].name);
  if (earlier.length) needs.push(`after ${earlier.join(", ")}`);
  if (isWhole) needs.push("in one piece");
  return needs;
}

export class Tray {
  /** @param {ScheduleSetup} setup */
  constructor(setup) {
    /** By task. Milestones have none. */
    this.chips = new Map();
    for (const task of setup.tasks.keys()) {
      if (widthsOf(setup, task).length) this.chips.set(task, chipOf(setup, task));
    }
    this.element = box("tray", box("heading", "Tasks and their lengths"), ...this.chips.values());
    mark(this.element, { wide: this.chips.size > MOST_IN_ONE_COLUMN, compact: this.chips.size > MOST_WITH_DETAILS });
  }

  /**
   * @param {Timing} timing
   * @param {number[]} lit
   */
  draw(timing, lit) {
    for (const [task, chip] of this.chips) {
      const left = timing.left(task);
      const length = timeText(lengthOf(rest(timing, task)));
      let amount = left < 1 ? `${length} left` : `${length} ${timing.setup.unit}`;
      if (!left) amount = "✓";
      write(chip.children[1], amount);
      mark(chip, { placed: !left, lit: lit.includes(task) });
    }
  }
}

/**
 * @param {ScheduleSetup} setup
 * @param {number} task
 */
function chipOf(setup, task) {
  const { name, colour } = setup.tasks[task];
  const needs = needsOf(setup, task).join(" · ");
  const attributes = { type: "button", class: "board-chip", "data-task": `${task}`, title: `${name}\n${needs}`.trim() };
  const chip = element("button", attributes, element("b", {}, name), element("span"), element("small", {}, needs));
  chip.style.setProperty("--colour", colour);
  return chip;
}

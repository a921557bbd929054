// Each supply's use over time: the tasks stacked in their colours, and red where they pass the capacity.

import { shareOf, shortNumber } from "../../base/numbers.js";
import { box, shape } from "../controls.js";
import { lay } from "./axis.js";
import { held } from "./rules.js";

/** @import { Timing } from "./rules.js" */

const HEADROOM = 1.3; // of the capacity: the top of a profile

export class Profile {
  #drawing = shape("svg", { viewBox: `0 ${-HEADROOM} 1 ${HEADROOM}`, preserveAspectRatio: "none" });
  #faults = box("layer");

  /**
   * @param {BoardSupply} supply
   * @param {number} number
   */
  constructor(supply, number) {
    this.supply = supply;
    this.number = number;
    const limit = box("limit", box("label", `${supply.name}: ${shortNumber(supply.capacity)} ${supply.unit}`));
    limit.style.bottom = `${100 / HEADROOM}%`;
    this.element = box("profile", this.#drawing, limit, this.#faults);
  }

  /**
   * @param {Timing} timing
   * @param {Span} axis
   * @param {Fault[]} faults
   * @param {number | undefined} chosen The task that stands out.
   */
  draw(timing, axis, faults, chosen) {
    const outlines = timing.setup.tasks.map(() => "");
    for (const { start, end, running } of timing.stretches) {
      const [left, right] = [shareOf(axis, start), shareOf(axis, end)];
      let level = 0;
      for (const piece of running) {
        const height = held(this.supply, piece) / this.supply.capacity;
        if (height) outlines[piece.task] += `M${left} ${-level}H${right}v${-height}H${left}z`;
        level += height;
      }
    }
    const paths = outlines.flatMap((d, task) => {
      const opacity = chosen === undefined || chosen === task ? 1 : 0.6;
      return d ? [shape("path", { d, fill: timing.setup.tasks[task].colour, "fill-opacity": opacity })] : [];
    });
    this.#drawing.replaceChildren(...paths);
    const overloads = faults.filter((fault) => fault.supply === this.number);
    this.#faults.replaceChildren(...overloads.map((fault) => faultMark(axis, fault)));
  }
}

/**
 * @param {Span} axis
 * @param {Fault} fault
 */
export function faultMark(axis, fault) {
  return lay(box("fault", box("label", "✕")), axis, fault);
}

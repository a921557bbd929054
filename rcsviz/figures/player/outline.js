// The schedule or colouring as it takes shape: each configuration is a column, as wide as its time.
// Each task has a row. Of many tasks, a column's height tells how many run.

import { drawing, element } from "../base/elements.js";

/** @import { Frame } from "./player.js" */

const PLAIN = "#7fa8e6";
const FILLED = 0.8; // of a row's height

export class Outline {
  #picture = drawing("svg", { class: "rcs-body", viewBox: "0 0 1 1", preserveAspectRatio: "none" });
  #label = element("div", { class: "rcs-caption" });
  element = element("div", {}, this.#picture, this.#label);
  #rows;
  #tasks;

  /**
   * @param {PlayerStage} stage
   * @param {Map<number, PlayerTask>} tasks
   */
  constructor(stage, tasks) {
    this.#rows = stage.outlineRows;
    this.#tasks = tasks;
  }

  /** @param {Frame} frame */
  show({ slices, outlineEnd, outlineLabel }) {
    const most = Math.max(1, ...slices.map(({ size }) => size));
    const height = 1 / (this.#rows || most);
    if (!this.#rows) this.element.dataset.most = String(most);
    /** @type {Map<string, string>} One path for each colour is far quicker to draw than a box for each piece. */
    const paths = new Map();
    const marks = [];
    for (const { start, length, size, tasks, chosen } of slices) {
      const [left, width] = [start / outlineEnd, length / outlineEnd];
      /** @type {(colour: string, top: number, depth: number) => void} */
      const box = (colour, top, depth) => {
        paths.set(colour, `${paths.get(colour) ?? ""}M${left} ${top}h${width}v${depth}h${-width}z`);
      };
      if (!tasks.length) box(PLAIN, 1 - size * height, size * height);
      for (const task of tasks) {
        box(this.#tasks.get(task)?.colour ?? PLAIN, (task + (1 - FILLED) / 2) * height, FILLED * height);
      }
      if (chosen) marks.push(drawing("rect", { x: String(left), y: "0", width: String(width), height: "1" }));
    }
    const fills = [...paths].map(([fill, d]) => drawing("path", { fill, d }));
    this.#picture.replaceChildren(...fills, ...marks);
    this.#label.textContent = outlineLabel;
  }
}

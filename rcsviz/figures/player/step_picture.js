// The picture of one step, from left to right: coverage and prices, the choice, and the schedule that it goes into.

import { element } from "../base/elements.js";
import { clamp } from "../base/numbers.js";
import { ChosenSet } from "./chosen_set.js";
import { heading } from "./heading.js";
import { Ledger } from "./ledger.js";
import { Outline } from "./outline.js";
import { Tanks } from "./tanks.js";
import { TaskTable } from "./task_table.js";

/** @import { Frame } from "./player.js" */

/**
 * @typedef {object} Part
 * @property {HTMLElement} element
 * @property {(frame: Frame, before?: Frame) => void} show `before` is the iteration just before, if it was kept.
 */

// In em: the room for all rows together, and the most for one.
const UNDER_CURVES = { room: 14, most: 2.4 };
const ALONE = { room: 19, most: 4 };
const LEAST_ROW = 1.15;
const ROW_AMONG_MANY = 1.3;

export class StepPicture {
  element = element("div", { class: "rcs-step" });
  /** @type {Part[]} */
  #parts = [];

  /**
   * @param {PlayerStage} stage
   * @param {Map<number, PlayerTask>} tasks
   * @param {(task: number) => void} [onPick]
   */
  constructor(stage, tasks, onPick) {
    const { panels, headings } = stage;
    const { room, most } = panels.includes("curves") ? UNDER_CURVES : ALONE;
    const rowHeight = stage.inRows ? clamp(room / stage.rows, LEAST_ROW, most) : ROW_AMONG_MANY;
    this.element.style.setProperty("--row", `${rowHeight}em`);
    this.element.style.setProperty("--body", `${stage.inRows ? rowHeight * stage.rows : room}em`);
    this.element.style.setProperty("--name-letters", String(stage.longestName));
    for (const column of ["pay", "needs"]) {
      this.element.style.setProperty(`--${column}-letters`, String(headings[column]?.[1].length ?? 0));
    }
    if (panels.includes("coverage") || panels.includes("prices")) {
      const table = new TaskTable(stage, tasks, onPick);
      this.#parts.push(table);
      this.element.append(table.element);
    }
    if (panels.includes("choice")) {
      const choice = stage.graph ? new ChosenSet(stage.graph, tasks, onPick) : new Tanks(stage, tasks);
      this.#add("rcs-choice rcs-until-answer", choice, heading(headings.choice));
    }
    if (panels.includes("outline")) {
      this.#add("rcs-at-answer", new Ledger(), heading(headings.ledger));
      const [during, atAnswer] = [heading(headings.outline), heading(headings.answer)];
      during.classList.add("rcs-until-answer");
      atAnswer.classList.add("rcs-at-answer");
      this.#add("rcs-outline", new Outline(stage, tasks), during, atAnswer);
    }
  }

  /**
   * @param {Frame} frame
   * @param {Frame} [before]
   */
  show(frame, before) {
    // Many rounds of the exact method add no column, and some have no prices.
    this.element.classList.toggle("rcs-unpriced", !frame.spread.length);
    this.element.classList.toggle("rcs-no-column", frame.level === null && !frame.choiceLabel);
    for (const part of this.#parts) part.show(frame, before);
  }

  /**
   * @param {string} kind
   * @param {Part} part
   * @param {HTMLElement[]} headings
   */
  #add(kind, part, ...headings) {
    this.#parts.push(part);
    this.element.append(element("section", { class: kind }, ...headings, part.element));
  }
}

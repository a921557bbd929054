// The chosen configuration, as it fills each capacity.

import { element } from "../base/elements.js";
import { shortNumber } from "../base/numbers.js";

/** @import { Frame } from "./player.js" */

const MOST_ROOMY = 4; // more supplies have their names beside the bars, not above

export class Tanks {
  #list = element("div", { class: "rcs-body rcs-tanks" });
  #label = element("div", { class: "rcs-caption" });
  element = element("div", {}, this.#list, this.#label);
  #supplies;
  #tasks;

  /**
   * @param {PlayerStage} stage
   * @param {Map<number, PlayerTask>} tasks
   */
  constructor({ supplies }, tasks) {
    this.#supplies = supplies;
    this.#tasks = tasks;
    this.#list.classList.toggle("rcs-crowded", supplies.length > MOST_ROOMY);
  }

  /** @param {Frame} frame */
  show({ tanks, choiceLabel }) {
    this.#list.replaceChildren(...this.#supplies.map((supply, place) => this.#tank(supply, tanks[place])));
    this.#label.textContent = choiceLabel;
  }

  /**
   * @param {PlayerStage["supplies"][number]} supply
   * @param {PlayerTank} [tank]
   */
  #tank({ name, capacity, unit }, { load, parts } = { load: 0, parts: [] }) {
    const room = Math.max(capacity, load) || 1; // a visitor's own choice may not fit
    const bar = element("div", { class: "rcs-tank" });
    for (const [task, amount] of parts) {
      const { name: taskName, colour } = /** @type {PlayerTask} */ (this.#tasks.get(task));
      const part = element("i", { title: `${taskName}: ${shortNumber(amount)}` }, amount > room / 9 ? taskName : "");
      Object.assign(part.style, { width: `${(100 * amount) / room}%`, background: colour });
      bar.append(part);
    }
    if (!parts.length) bar.append(element("i", { class: "rcs-many", style: `width: ${(100 * load) / room}%` }));
    const isOver = load > capacity;
    const words = `${name}: ${shortNumber(load)} of ${shortNumber(capacity)} ${unit}${isOver ? " (too much)" : ""}`;
    return element("div", { class: isOver ? "rcs-over" : "" }, element("span", { title: words }, words), bar);
  }
}

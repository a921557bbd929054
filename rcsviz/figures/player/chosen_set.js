// A graph whose vertices carry their prices, and in which the chosen independent set lights up.

import { drawing, element } from "../base/elements.js";
import { shortNumber } from "../base/numbers.js";

/** @import { Frame } from "./player.js" */

const SIDE = 100; // browsers draw no lettering at very small sizes
const MOST_LABELLED = 24;
const LONGEST_NAME = 8;

export class ChosenSet {
  #label = element("div", { class: "rcs-caption" });
  #vertices;
  #radius;
  #tasks;

  /**
   * @param {PlayerGraph} graph
   * @param {Map<number, PlayerTask>} tasks
   * @param {(task: number) => void} [onPick]
   */
  constructor({ points, edges, radius }, tasks, onPick) {
    this.#tasks = tasks;
    this.#radius = SIDE * radius;
    const places = points.map(([x, y]) => [SIDE * x, SIDE * y]);
    this.#vertices = places.map(([x, y], vertex) => {
      const name = drawing("text", { class: "rcs-vertex", x: `${0.9 * this.#radius}`, y: `${-1.15 * this.#radius}` });
      const parts = { disk: drawing("circle"), price: drawing("text"), name, hint: drawing("title") };
      const placed = { transform: `translate(${x} ${y})`, "font-size": `${0.9 * this.#radius}` };
      const group = drawing("g", placed, ...Object.values(parts));
      group.onclick = () => onPick?.(vertex);
      return { group, ...parts };
    });
    const lines = edges.map(([first, second]) => `M${places[first].join(" ")}L${places[second].join(" ")}`);
    const margin = 1.7 * this.#radius;
    const [width, height] = [0, 1].map((axis) => Math.max(...places.map((place) => place[axis])) + 2 * margin);
    const picture = drawing(
      "svg",
      { class: "rcs-body rcs-graph", viewBox: `${-margin} ${-margin} ${width} ${height}` },
      drawing("path", { d: lines.join("") }),
      ...this.#vertices.map(({ group }) => group),
    );
    this.element = element("div", {}, picture, this.#label);
  }

  /** @param {Frame} frame */
  show({ prices, chosen, choiceLabel }) {
    const dearest = Math.max(0, ...Object.values(prices)) || 1;
    const isLabelled = this.#vertices.length <= MOST_LABELLED;
    const smallest = isLabelled ? 0.85 : 0.4;
    const lit = new Set(chosen);
    for (const [vertex, { group, disk, price, name, hint }] of this.#vertices.entries()) {
      const value = prices[vertex];
      const size = smallest + (1.2 - smallest) * Math.sqrt((value ?? 0) / dearest);
      disk.setAttribute("r", String(size * this.#radius));
      group.classList.toggle("rcs-lit", lit.has(vertex));
      price.textContent =
        isLabelled && value !== undefined ? value.toFixed(value < 10 ? 2 : 0).replace(/^0\./, ".") : "";
      const called = this.#tasks.get(vertex)?.name ?? "";
      name.textContent = isLabelled ? called.slice(0, LONGEST_NAME) : "";
      hint.textContent = value === undefined ? called : `${called}: price ${shortNumber(value, 3)}`;
    }
    this.#label.textContent = choiceLabel;
  }
}

// The run's curves, as far as the frame that is shown. figures/runs/convergence.py marks what each trace is.

import { erase, plot } from "../base/chart.js";
import { element } from "../base/elements.js";
import { fitToScreen } from "../base/style.js";

/** @import { Frame } from "./player.js" */

export class Curves {
  element = /** @type {Chart} */ (/** @type {HTMLElement} */ (element("div", { "data-chart": "curves" })));
  /** @type {Figure | undefined} */
  #figure;
  #isHeld = false;
  #letGo;

  /** @param {() => void} redraw */
  constructor(redraw) {
    // A redraw in the middle of a drag would cancel the zoom.
    this.element.onpointerdown = () => {
      this.#isHeld = true;
    };
    this.#letGo = () => {
      if (!this.#isHeld) return;
      setTimeout(() => {
        this.#isHeld = false;
        redraw();
      }, 50);
    };
    for (const ending of ["pointerup", "pointercancel", "blur"]) addEventListener(ending, this.#letGo);
  }

  /** @param {Figure} figure */
  take(figure) {
    fitToScreen(this.element, figure);
    this.#figure = figure;
  }

  /** @param {Frame} frame */
  show(frame) {
    if (!this.#figure || this.#isHeld || !this.element.isConnected) return;
    const layout = structuredClone(this.#figure.layout);
    const reach = frame.isAnswer ? Number.POSITIVE_INFINITY : frame.iteration;
    layout.shapes = layout.shapes.filter(({ x0 }) => x0 <= reach);
    if (!frame.isAnswer) layout.annotations = layout.annotations.filter(({ name }) => name !== "answer");
    const data = this.#figure.data.map((trace) => cutAt(trace, reach));
    const bounds = data.find(({ meta }) => meta === "value");
    if (bounds) {
      const [clipmin, clipmax] = frame.bounds ?? [];
      layout[`yaxis${String(bounds.yaxis).slice(1)}`].autorangeoptions = { clipmin, clipmax };
    }
    const heads = data.filter(({ meta }) => meta === "curve" || meta === "value").map(headOf);
    plot(this.element, { data: [...data, ...heads], layout });
  }

  close() {
    for (const ending of ["pointerup", "pointercancel", "blur"]) removeEventListener(ending, this.#letGo);
    erase(this.element);
  }
}

/**
 * @param {Trace} trace
 * @param {number} reach An iteration, or infinity at the answer.
 * @returns {Trace}
 */
function cutAt(trace, reach) {
  if (trace.meta === "answer") return { ...trace, visible: !Number.isFinite(reach) };
  const x = /** @type {(number | null)[]} */ (trace.x);
  const beyond = x.findIndex((iteration) => iteration !== null && iteration > reach);
  if (beyond < 0) return { ...trace };
  return { ...trace, x: x.slice(0, beyond), y: /** @type {number[]} */ (trace.y).slice(0, beyond) };
}

/**
 * A dot on the last point of a curve.
 * @param {Trace} trace
 * @returns {Trace}
 */
function headOf({ x, y, xaxis, yaxis, line }) {
  const [xs, ys] = /** @type {(number | null)[][]} */ ([x, y]);
  const end = xs.at(-1) === null ? -2 : -1; // the pen is lifted after a phase
  const marker = { color: /** @type {{ color: string }} */ (line).color, size: 9 };
  const dot = { x: [xs.at(end)], y: [ys.at(end)], xaxis, yaxis, marker, cliponaxis: false };
  return { ...dot, type: "scatter", mode: "markers", hoverinfo: "skip", showlegend: false };
}

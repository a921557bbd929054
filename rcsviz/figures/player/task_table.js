// A row for each task: its coverage against the level θ, its price, and what it would pay. With many tasks, their
// distribution stands above the rows of the dearest few.

import { drawing, element } from "../base/elements.js";
import { clamp, shareOf, shortNumber } from "../base/numbers.js";
import { heading } from "./heading.js";

/** @import { Frame } from "./player.js" */

/** @typedef {ReturnType<typeof newRow>} Row */

const DIGITS = 3;

export class TaskTable {
  element = element("section", { class: "rcs-tasks" });
  /** @type {Row[]} */
  #rows = [];
  #tasks;
  #level = element("div", { class: "rcs-level" });
  #axis = element("div", { class: "rcs-axis" });
  #spread;

  /**
   * @param {PlayerStage} stage
   * @param {Map<number, PlayerTask>} tasks
   * @param {(task: number) => void} [onPick]
   */
  constructor({ panels, headings, inRows, rows }, tasks, onPick) {
    this.#tasks = tasks;
    const columns = ["coverage", "price", "pay", "needs"].filter((column) => column in headings);
    const titles = columns.map((column) => element("div", { class: `rcs-${column}` }, heading(headings[column])));
    this.element.append(
      element("div", { class: "rcs-row rcs-titles" }, element("div", { class: "rcs-name" }), ...titles),
    );
    if (!inRows) {
      this.#spread = new Spread();
      this.element.prepend(heading(headings.spread), this.#spread.element);
    }
    for (let count = 0; count < rows; count++) this.#rows.push(newRow(columns, onPick));
    this.element.append(...this.#rows.map((row) => row.element));
    if (!panels.includes("coverage")) return;
    const under = columns.map((column) => element("div", { class: `rcs-${column}` }));
    under[0].append(element("div", { class: "rcs-track" }, this.#level, this.#axis), element("span"));
    this.element.append(
      element("div", { class: "rcs-row rcs-under" }, element("div", { class: "rcs-name" }), ...under),
    );
    this.#level.style.height = `calc(${rows} * var(--row) + 0.2em)`;
  }

  /**
   * @param {Frame} frame
   * @param {Frame} [before]
   */
  show(frame, before) {
    const span = coverageSpan(frame);
    const dearest = Math.max(0, ...frame.rows.map(({ price }) => price ?? 0));
    const earlier = new Map(before?.rows.map(({ task, price }) => [task, price]));
    for (const [place, row] of this.#rows.entries()) {
      const entry = frame.rows[place];
      row.element.style.visibility = entry ? "" : "hidden";
      if (!entry) continue;
      this.#showName(row, entry);
      showCoverage(row, entry.coverage, frame.level, span);
      showPrice(row, entry.price, dearest, earlier.get(entry.task));
      row.pay.textContent = entry.pay === undefined ? "" : shortNumber(entry.pay, DIGITS);
    }
    this.#level.hidden = frame.level === null;
    this.#level.style.left = percent(shareOf(span, frame.level ?? 0));
    this.#level.dataset.label = frame.level === null ? "" : `θ = ${coverageText(frame.level)}`;
    // Once the bars no longer start at 0, they must say so.
    this.#axis.textContent = span[0] > 0 ? "zoomed in" : "";
    this.element.classList.toggle("rcs-zoomed", span[0] > 0);
    this.#spread?.show(frame, span);
  }

  /**
   * @param {Row} row
   * @param {PlayerRow} entry
   */
  #showName(row, { task, chosen }) {
    const { name, colour, needs } = /** @type {PlayerTask} */ (this.#tasks.get(task));
    row.element.dataset.task = String(task);
    row.element.style.setProperty("--colour", colour);
    row.element.classList.toggle("rcs-chosen", Boolean(chosen));
    if (row.element.role === "checkbox") Object.assign(row.element, { ariaChecked: Boolean(chosen), ariaLabel: name });
    Object.assign(row.name, { textContent: name, title: name });
    Object.assign(row.needs, { textContent: needs, title: needs });
  }
}

/**
 * @param {string[]} columns
 * @param {(task: number) => void} [onPick]
 */
function newRow(columns, onPick) {
  const parts = {
    name: element("div", { class: "rcs-name" }),
    below: element("i", { class: "rcs-below" }),
    above: element("i"),
    coverage: element("span"),
    priceBar: element("i"),
    price: element("span"),
    trend: element("b"),
    pay: element("div", { class: "rcs-pay" }),
    needs: element("div", { class: "rcs-needs" }),
  };
  const coverageTrack = element("div", { class: "rcs-track" }, parts.below, parts.above);
  const priceTrack = element("div", { class: "rcs-track" }, parts.priceBar);
  /** @type {Record<string, HTMLElement>} */
  const cells = {
    coverage: element("div", { class: "rcs-coverage" }, coverageTrack, parts.coverage),
    price: element("div", { class: "rcs-price" }, priceTrack, parts.price, parts.trend),
    pay: parts.pay,
    needs: parts.needs,
  };
  const row = element("div", { class: "rcs-row" }, parts.name, ...columns.map((column) => cells[column]));
  if (onPick) makePickable(row, onPick);
  return { element: row, ...parts };
}

/**
 * @param {HTMLElement} row
 * @param {(task: number) => void} onPick
 */
function makePickable(row, onPick) {
  Object.assign(row, { role: "checkbox", tabIndex: 0 });
  row.onclick = () => onPick(Number(row.dataset.task));
  row.onkeydown = (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    row.click();
  };
}

/**
 * The prices depend on each bar's lead over θ, which shrinks with t. So the scale closes in on θ as the run goes on.
 * @param {Frame} frame
 * @returns {Span}
 */
function coverageSpan({ level, t, spread }) {
  if (level === null || t === null) return [0, 1];
  const median = spread[Math.floor(spread.length / 2)];
  const reach = Math.max(5 * t * level, 2 * (median - level));
  return [reach > level / 2 ? 0 : level - reach / 3, level + reach];
}

/**
 * @param {Row} row
 * @param {number | undefined} coverage
 * @param {number | null} level
 * @param {Span} span
 */
function showCoverage(row, coverage, level, span) {
  const end = coverage === undefined ? 0 : shareOf(span, coverage);
  const atLevel = Math.min(end, level === null ? 0 : shareOf(span, level));
  row.below.style.width = percent(atLevel);
  row.above.style.width = percent(Math.min(end, 1) - atLevel);
  row.above.classList.toggle("rcs-cut", end > 1);
  row.coverage.textContent = coverage === undefined ? "" : coverageText(coverage);
}

/**
 * @param {Row} row
 * @param {number | undefined} price
 * @param {number} dearest
 * @param {number | undefined} earlier
 */
function showPrice(row, price, dearest, earlier) {
  const text = price === undefined ? "" : shortNumber(price, DIGITS);
  row.priceBar.style.width = percent((price ?? 0) / (dearest || 1));
  row.price.textContent = text;
  Object.assign(row.trend, { textContent: "", title: "" });
  if (price === undefined || earlier === undefined || text === shortNumber(earlier, DIGITS)) return;
  row.trend.textContent = price > earlier ? "▲" : "▼";
  row.trend.title = `One iteration ago it was ${shortNumber(earlier, DIGITS)}.`;
}

/** All tasks as upright bars, the dearest first. */
class Spread {
  #bars = drawing("path", { class: "rcs-bars" });
  #level = drawing("line", { x1: "0", x2: "1" });
  element = drawing(
    "svg",
    { class: "rcs-spread", viewBox: "0 0 1 1", preserveAspectRatio: "none" },
    this.#bars,
    this.#level,
  );

  /**
   * @param {Frame} frame
   * @param {Span} coverages
   */
  show({ spread, level }, coverages) {
    /** @type {Span} */
    const span = level === null ? [0, Math.max(...spread) || 1] : coverages;
    const width = 1 / spread.length;
    const bars = spread.map((value, place) => {
      const height = clamp(shareOf(span, value), 0, 1);
      return `M${place * width} 1v${-height}h${0.85 * width}V1z`;
    });
    this.#bars.setAttribute("d", bars.join(""));
    const height = level === null ? -1 : 1 - shareOf(span, level);
    for (const end of ["y1", "y2"]) this.#level.setAttribute(end, String(height));
  }
}

/** @param {number} share */
function percent(share) {
  return `${100 * clamp(share, 0, 1)}%`;
}

/** @param {number} coverage */
function coverageText(coverage) {
  return `${(100 * coverage).toFixed(coverage < 10 ? 1 : 0)}%`;
}

// A chart along a time axis. It keeps the zoom and redraws; all else is done by its parts.

import { listen, plot } from "./chart.js";
import { element } from "./elements.js";
import { lengthOf } from "./numbers.js";
import { panelArea } from "./plot_area.js";

/** @import { Theme } from "./style.js" */

/**
 * A part is made by a function of the timeline and the part's options. Parts are asked in the order of the script.
 * @typedef {object} Part
 * @property {(figure: Figure) => void} [prepare] Before each plot: may change the view, and a copy of the figure.
 * @property {() => void} [arrange] After each plot, zoom or change of size: places the part's elements.
 */

/**
 * What Python sends with a figure. See `Script` in canvas.py.
 * @template Subject
 * @typedef {{ panels: string[], subject: Subject, parts: [name: string, options: unknown][] }} Script
 */

/**
 * What the visitor has chosen. It outlasts a new figure of the same revision.
 * @typedef {object} View
 * @property {string} revision
 * @property {Span} range Of the time axis.
 * @property {boolean} isChosen Whether the visitor set that range, and not a part.
 * @property {Span | null} levels The range of the first panel's y axis, if it is zoomed.
 * @property {number | null} time Of the cursor.
 * @property {Record<string, object>} memories
 */

/** @template Subject What is drawn, as all parts need it. */
export class Timeline {
  /** Parts put their controls here, beneath the chart. */
  tools = element("div", { class: "rcs-tools" });
  /** And here, what lies on top of it. */
  overlay = element("div", { class: "rcs-overlay" });
  /** Settles when the chart shows the view. */
  refreshed = Promise.resolve();

  /** @type {View} */
  view;

  /** @type {Part[]} */
  #parts = [];
  #life = new AbortController();
  #isPlotting = false;
  #isStale = false;
  #figure;
  #panels;
  #lowestPanel;

  /**
   * @param {Chart} chart
   * @param {Figure} figure
   * @param {Script<Subject>} script
   * @param {Theme} theme
   * @param {string} revision
   * @param {Timeline<unknown>} [earlier] Its view lasts. If that was the whole time, it is the new whole.
   */
  constructor(chart, figure, script, theme, revision, earlier) {
    this.#figure = figure;
    this.#panels = script.panels;
    this.#lowestPanel = script.panels[script.panels.length - 1];
    this.chart = chart;
    this.subject = script.subject;
    this.theme = theme;
    /** @type {Span} */
    this.whole = [...figure.layout[`xaxis${this.#lowestPanel}`].range];
    this.view = { revision, range: this.whole, isChosen: false, levels: null, time: null, memories: {} };
    if (earlier?.view.revision !== revision) return;
    this.view = { ...earlier.view, range: earlier.isZoomed ? earlier.view.range : this.whole };
  }

  /** Aborted when the timeline closes. Parts end their timers, and their listeners on the chart, with it. */
  get signal() {
    return this.#life.signal;
  }

  /** Of the panel that shows the time axis. */
  get area() {
    return panelArea(this.chart, this.#lowestPanel);
  }

  get isZoomed() {
    return lengthOf(this.view.range) < 0.99 * lengthOf(this.whole);
  }

  /**
   * What a part keeps for as long as the view lasts.
   * @template {object} Memory
   * @param {string} part
   * @param {Memory} initial
   */
  memory(part, initial) {
    this.view.memories[part] ??= initial;
    return /** @type {Memory} */ (this.view.memories[part]);
  }

  /** @param {Part[]} parts */
  async open(parts) {
    this.#parts = parts;
    this.chart.after(this.tools);
    await this.refresh();
    listen(this.chart, "plotly_relayout", (change) => this.#followLayout(Object.keys(change)));
  }

  close() {
    this.#life.abort();
    this.tools.remove();
    this.overlay.remove();
  }

  /**
   * Shows a range of time that the visitor chose.
   * @param {Span} range
   */
  show(range) {
    this.view.range = range;
    this.view.isChosen = true;
    this.refresh();
  }

  /**
   * Hands the page what the visitor did in a part, as a click is.
   * @param {{ key: string, x?: number, y?: number }} detail
   */
  tell(detail) {
    this.chart.dispatchEvent(new CustomEvent("told", { detail }));
  }

  /** Plots the view. Calls that come while a plot is under way share one more. */
  refresh() {
    this.#isStale = true;
    if (!this.#isPlotting) this.refreshed = this.#plotWhileStale();
    return this.refreshed;
  }

  async #plotWhileStale() {
    this.#isPlotting = true;
    try {
      while (this.#isStale && !this.signal.aborted) {
        this.#isStale = false;
        await plot(this.chart, this.#prepared());
        this.#arrange();
      }
    } finally {
      this.#isPlotting = false;
    }
  }

  #prepared() {
    const figure = { data: [...this.#figure.data], layout: structuredClone(this.#figure.layout) };
    figure.layout.uirevision = undefined; // the view keeps the zoom, and Plotly must not bring back an older one
    if (this.view.levels) figure.layout.yaxis.range = [...this.view.levels];
    for (const part of this.#parts) part.prepare?.(figure);
    for (const panel of this.#panels) figure.layout[`xaxis${panel}`].range = [...this.view.range];
    return figure;
  }

  #arrange() {
    if (this.signal.aborted) return;
    if (!this.chart.contains(this.overlay)) this.chart.append(this.overlay);
    for (const part of this.#parts) part.arrange?.();
  }

  /** @param {string[]} changed The keys of the layout that Plotly has changed. */
  #followLayout(changed) {
    if (this.signal.aborted) return;
    const isZoom = changed.some((key) => /axis\d*\.(auto)?range/.test(key));
    if (isZoom) this.view.range = [...this.chart.layout[`xaxis${this.#lowestPanel}`].range];
    if (!isZoom || !this.#parts.some((part) => part.prepare)) {
      this.#arrange();
      return;
    }
    const { range } = this.view;
    const isWhole = changed.some((key) => key.endsWith("autorange")) || lengthOf(range) > 0.999 * lengthOf(this.whole);
    const { yaxis } = this.chart.layout;
    this.view.levels = isWhole || yaxis.fixedrange ? null : [...yaxis.range];
    this.show(isWhole ? this.whole : range);
  }
}

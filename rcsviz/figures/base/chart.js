// A chart's life: plotting with a toolbar that saves SVG and PNG, following its width, listening, and erasing.

/**
 * @typedef {object} Upkeep
 * @property {ResizeObserver} observer
 * @property {{ [Name in keyof PlotlyEvents]?: (event: PlotlyEvents[Name]) => void }} handlers
 */

/** @type {WeakMap<Chart, Upkeep>} */
const plotted = new WeakMap();

/** @type {unknown[][] | undefined} */
let toolbar; // Plotly redraws from scratch if it is handed new buttons

/**
 * @param {Chart} chart
 * @param {Figure} figure
 */
export function plot(chart, { data, layout }) {
  toolbar ??= [
    [saveButton("svg", Plotly.Icons.disk, 1), saveButton("png", Plotly.Icons.camera, 2)],
    ["zoom2d", "pan2d", "resetScale2d"],
  ];
  if (!plotted.has(chart)) plotted.set(chart, { observer: followWidth(chart), handlers: {} });
  return Plotly.react(chart, data, layout, { displaylogo: false, showTips: false, modeBarButtons: toolbar });
}

/**
 * The handler takes the place of any earlier one for that event. The chart must have been plotted.
 * @template {keyof PlotlyEvents} Name
 * @param {Chart} chart
 * @param {Name} name
 * @param {Upkeep["handlers"][Name]} handler
 */
export function listen(chart, name, handler) {
  const handlers = plotted.get(chart)?.handlers;
  if (!handlers) return;
  if (!(name in handlers)) chart.on(name, (event) => handlers[name]?.(event));
  handlers[name] = handler;
}

/** @param {Chart} chart */
export function erase(chart) {
  plotted.get(chart)?.observer.disconnect();
  if (plotted.delete(chart)) Plotly.purge(chart);
}

/**
 * @param {string} format
 * @param {object} icon
 * @param {number} scale
 */
function saveButton(format, icon, scale) {
  /** @param {Chart} chart */
  function click(chart) {
    const filename = chart.dataset.chart || "rcsviz";
    Plotly.downloadImage(chart, { format, filename, width: chart.clientWidth, height: chart.clientHeight, scale });
  }
  return { name: format, title: `Download as ${format.toUpperCase()}`, icon, click };
}

/** @param {Chart} chart */
function followWidth(chart) {
  let width = chart.clientWidth;
  const observer = new ResizeObserver(() => {
    if (chart.clientWidth && chart.clientWidth !== width) Plotly.Plots.resize(chart);
    width = chart.clientWidth;
  });
  observer.observe(chart);
  return observer;
}

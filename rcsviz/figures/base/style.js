// The browser's side of style.py: the page's colours and size, and users' text made safe for Plotly.

/** @typedef {{ ink: string, paper: string }} Theme */

const INK = "#1d2433";
const PAPER = "#fffffe";
const PHONE_WIDTH = 600;
const DATA_KEYS = ["x", "y", "customdata", "text"]; // long, and without fonts

/**
 * Parses figures, with the theme's colours in place of the usual ones.
 * @param {string} json
 * @param {Theme} theme
 */
export function themed(json, theme) {
  const inked = json.replaceAll(`"${INK}"`, JSON.stringify(theme.ink));
  return JSON.parse(inked.replaceAll(`"${PAPER}"`, JSON.stringify(theme.paper)));
}

/**
 * Plotly reads tags, $…$ and %{…}; entities keep them literal.
 * @param {string} name
 */
export function plainText(name) {
  return name.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Figures are laid out for a screen 720 pixels high. On a larger one, they and their lettering grow. */
export function magnification() {
  return Math.max(1, Math.min(innerHeight / 760, innerWidth / 1280, 1.45));
}

/**
 * Changes the figure to suit the screen, and gives the chart its height.
 * @param {Chart} chart
 * @param {Figure} figure
 */
export function fitToScreen(chart, { data, layout }) {
  const factor = magnification();
  if (factor > 1) growFonts({ data, layout }, Math.sqrt(factor));
  layout.height = Math.round(layout.height * factor);
  layout.margin.t *= Math.sqrt(factor);
  if (innerWidth < PHONE_WIDTH) stackPanels(layout);
  chart.style.height = `${layout.height}px`;
}

/**
 * @param {object} node
 * @param {number} factor
 */
function growFonts(node, factor) {
  for (const [key, value] of Object.entries(node)) {
    if (key.endsWith("font") && typeof value?.size === "number") value.size *= factor;
    else if (value && typeof value === "object" && !DATA_KEYS.includes(key)) growFonts(value, factor);
  }
}

/**
 * Panels that stand side by side go one above the other, unless they share their rows.
 * @param {Layout} layout
 */
function stackPanels(layout) {
  const panels = Object.keys(layout)
    .filter((key) => key.startsWith("xaxis"))
    .map((key) => key.slice("xaxis".length))
    .map((number) => ({ x: layout[`xaxis${number}`], y: layout[`yaxis${number}`] }));
  const areSideBySide = panels.some(({ x }) => x.domain[0] > 0);
  if (!areSideBySide || panels.some(({ y }) => y.matches)) return;
  for (const [row, { x, y }] of panels.entries()) {
    const filled = row < panels.length - 1 ? 0.8 : 1;
    x.domain = [0, 1];
    y.domain = [1 - (row + filled) / panels.length, 1 - row / panels.length];
  }
  const panelHeight = panels.length > 2 ? 240 : 400;
  layout.height = panelHeight * panels.length;
  if (layout.legend.y < 0) layout.legend.y = -0.08;
}

// Fills an offline page, in the colours that its stylesheet chose.

import { themed } from "../base/style.js";
import { draw } from "../draw.js";
import { mountPlayer } from "../runs/player.js";

/** @param {Record<string, string>} figures As JSON, by the names of their charts. */
export function showFigures(figures) {
  const theme = pageTheme();
  for (const [name, json] of Object.entries(figures)) {
    const chart = /** @type {Chart} */ (document.querySelector(`[data-chart="${name}"]`));
    draw(chart, themed(json, theme), theme, "");
  }
}

/** @param {string} json */
export function showPlayer(json) {
  mountPlayer(/** @type {HTMLElement} */ (document.getElementById("player")), json, pageTheme());
}

function pageTheme() {
  const style = getComputedStyle(document.body);
  return { ink: style.color, paper: style.backgroundColor };
}

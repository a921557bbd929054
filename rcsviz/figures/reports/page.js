// Fills an offline page, in the colours that its stylesheet chose.

import { themed } from "../base/style.js";
import { draw } from "../draw.js";
import { Player } from "../player/player.js";

/**
 * @param {Record<string, string>} figures As JSON, by the names of their charts.
 * @param {string | null} run The player's message.
 */
export function fill(figures, run) {
  const theme = pageTheme();
  for (const [name, json] of Object.entries(figures)) {
    const chart = /** @type {Chart} */ (document.querySelector(`[data-chart="${name}"]`));
    draw(chart, themed(json, theme), theme, "");
  }
  if (run) new Player(/** @type {HTMLElement} */ (document.getElementById("player")), themed(run, theme));
}

function pageTheme() {
  const style = getComputedStyle(document.body);
  return { ink: style.color, paper: style.backgroundColor };
}

// The browser's side of chart.py. A chart stays mounted, so updates keep its zoom.

import { erase, listen } from "../../figures/base/chart.js";
import { magnification, themed } from "../../figures/base/style.js";
import { draw } from "../../figures/draw.js";
import { releasePlayer, showPlayer } from "./player_mount.js";
import { loadPlotly } from "./plotly_loader.js";
import { showRule } from "./rule_mount.js";

/** @import { Theme } from "../../figures/base/style.js" */
/** @import { Picture } from "../../figures/draw.js" */
/** @import { RulePlayer } from "../../figures/rules/rule_player.js" */
/** @import { Player } from "../../figures/player/player.js" */

/**
 * What chart.py sends.
 * @typedef {object} Order
 * @property {string} json
 * @property {string} about
 * @property {string} [revision]
 * @property {string} plotly Where to fetch it.
 * @property {boolean} [player]
 * @property {boolean} [rule]
 * @property {string} [address] While it stays the same, the player keeps its position in the page's address.
 * @property {string} [name]
 * @property {number} [height]
 * @property {boolean} [clickable]
 * @property {boolean} [anywhere]
 */

/**
 * What the element keeps from one order to the next.
 * @typedef {object} Mounted
 * @property {Order} [wanted] The latest order.
 * @property {string} [state] All that decides what is shown now.
 * @property {Promise<unknown>} [drawing] Orders are drawn one after another.
 * @property {Promise<unknown>} [released] Settles when no drag is under way.
 * @property {Player} [player]
 * @property {RulePlayer} [rulePlayer]
 * @property {string} [address]
 * @property {Report} [report] The latest, as the player outlasts an order.
 */

/** @typedef {Picture & Mounted} Root */
/** @typedef {(name: string, value: unknown) => void} Report */

/**
 * Streamlit calls this with every order, and what it returns when the element leaves the page.
 * @param {{ data: Order, parentElement: HTMLElement, setTriggerValue: Report }} component
 */
export function mount({ data: order, parentElement, setTriggerValue }) {
  const root = /** @type {Root} */ (parentElement.querySelector(".rcs-root"));
  if (order.height && !root.style.height) root.style.height = `${Math.round(order.height * magnification())}px`;
  root.setAttribute("aria-label", order.about);
  root.wanted = order;
  if (!order.player) holdWhileDragged(root);
  const ready = (root.drawing ?? loadPlotly(order.plotly)).catch(() => loadPlotly(order.plotly));
  root.drawing = ready.then(() => update(root, order, setTriggerValue));
  return () => unmount(root);
}

/** @param {Root} root */
function unmount(root) {
  root.wanted = undefined;
  root.drawing = root.drawing?.finally(() => {
    if (root.wanted) return; // it has been mounted again
    root.state = undefined;
    releasePlayer(root);
    root.rulePlayer?.close();
    root.timeline?.close();
    erase(root);
  });
}

/**
 * A redraw in the middle of a drag would cancel it, so a live chart waits until just after.
 * @param {Root} root
 */
function holdWhileDragged(root) {
  root.onpointerdown = () => {
    root.released = new Promise((release) => {
      for (const ending of ["pointerup", "pointercancel", "blur"]) {
        addEventListener(ending, () => setTimeout(release, 50), { once: true });
      }
    });
  };
}

/**
 * @param {Root} root
 * @param {Order} order
 * @param {Report} report
 */
async function update(root, order, report) {
  await root.released;
  // A player's order may bring frames that a newer one does not repeat.
  const isOutdated = root.wanted !== order && !(root.wanted && order.player);
  if (isOutdated || !root.isConnected) return;
  const theme = streamlitTheme(root);
  const state = [theme.ink, order.revision, order.anywhere, order.json].join();
  if (root.state === state) return;
  root.state = state;
  if (order.player) showPlayer(root, order, theme, report);
  else if (order.rule) showRule(root, order, theme, report);
  else await showChart(root, order, theme, report);
}

/** @param {Root} root */
function streamlitTheme(root) {
  const style = getComputedStyle(root);
  return {
    ink: style.getPropertyValue("--st-text-color").trim(),
    paper: style.getPropertyValue("--st-background-color").trim(),
  };
}

/**
 * @param {Root} root
 * @param {Order} order
 * @param {Theme} theme
 * @param {Report} report
 */
async function showChart(root, order, theme, report) {
  /** @type {Figure} */
  const figure = themed(order.json, theme);
  figure.layout.uirevision = order.revision;
  figure.layout.clickanywhere = order.anywhere;
  root.dataset.chart = order.name;
  await draw(root, figure, theme, order.revision ?? "");
  const signal = root.timeline?.signal;
  root.addEventListener("told", (event) => report("clicked", /** @type {CustomEvent} */ (event).detail), { signal });
  listen(root, "plotly_click", ({ points, xvals, yvals }) => {
    if (order.clickable) report("clicked", { key: points?.[0]?.customdata?.[0] ?? "", x: xvals?.[0], y: yvals?.[0] });
  });
}

// The browser's side of player.py.

import { themed } from "../../figures/base/style.js";
import { Player } from "../../figures/player/player.js";

/** @import { Theme } from "../../figures/base/style.js" */
/** @import { Order, Report, Root } from "./component.js" */

const WAIT_FOR_RETURN = 10_000; // ms
const tab = /** @type {{ rcsvizWaiting?: { player: Player, timer: number } }} */ (globalThis);

/**
 * On a busy server, Streamlit may take a polled element off the page for a moment. So a live player waits, zoom and all.
 * @param {Root} root
 */
export function releasePlayer(root) {
  const { player } = root;
  root.player = undefined;
  if (!player?.playback.isSolving) {
    player?.close();
    return;
  }
  takeWaitingPlayer()?.close();
  tab.rcsvizWaiting = { player, timer: window.setTimeout(() => takeWaitingPlayer()?.close(), WAIT_FOR_RETURN) };
}

function takeWaitingPlayer() {
  const waiting = tab.rcsvizWaiting;
  tab.rcsvizWaiting = undefined;
  clearTimeout(waiting?.timer);
  return waiting?.player;
}

/**
 * @param {Root} root
 * @param {Order} order
 * @param {Theme} theme
 * @param {Report} report
 */
export function showPlayer(root, order, theme, report) {
  /** @type {PlayerMessage} */
  const message = themed(order.json, theme);
  const { stage } = message;
  root.report = report;
  root.role = "group";
  if (!root.player && tab.rcsvizWaiting?.player.run === message.run) {
    root.player = takeWaitingPlayer();
    root.player?.moveTo(root);
  }
  if (root.player?.run === message.run) {
    if (!root.player.receive(message)) report("missed", true);
    return;
  }
  if (!stage) {
    report("missed", true);
    return;
  }
  const opening = addressedIteration(root, order) ?? message.opening;
  root.player?.close();
  root.player = new Player(
    root,
    { ...message, stage, opening },
    {
      onRest: order.address ? address : undefined,
      onPick: order.clickable ? (task) => root.report?.("picked", task) : undefined,
    },
  );
  root.address = order.address;
}

/**
 * A link's position counts for the first run under that address. After that, the visitor has changed the settings.
 * @param {Root} root
 * @param {Order} order
 */
function addressedIteration(root, order) {
  if (!order.address) return undefined;
  if (root.player && root.address === order.address) address(undefined);
  const iteration = Number(new URLSearchParams(location.search).get("at"));
  return iteration > 0 ? iteration : undefined;
}

/** @param {number | undefined} iteration */
function address(iteration) {
  const url = new URL(location.href);
  if (iteration === undefined) url.searchParams.delete("at");
  else url.searchParams.set("at", String(iteration));
  history.replaceState(history.state, "", url);
}

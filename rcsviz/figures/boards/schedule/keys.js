// The keyboard. Tab goes through the tray and the pieces, and these keys work on the one that has the focus.

import { endingAt, lengthOf, movedTo } from "./edits.js";
import { numberAt } from "./pointer.js";

/** @import { ScheduleEditor } from "./editor.js" */
/** @typedef {Record<string, (() => void) | undefined>} Actions */

export const KEYS =
  "← → move (with Ctrl: to the next end) · ↑ ↓ lane · Shift+← → length · C cut · J join · Delete to the tray";

/** @param {ScheduleEditor} editor */
export function listenToKeys(editor) {
  editor.body.addEventListener("focusin", (event) => {
    const place = numberAt(event, "place");
    if (place !== null && place !== editor.selected) editor.select(place);
  });
  editor.body.onclick = (event) => {
    const task = numberAt(event, "task");
    const isByKey = !event.detail && !(/** @type {PointerEvent} */ (event).pointerType);
    if (task !== null && isByKey) editor.take(task);
  };
  editor.body.onkeydown = (event) => {
    const place = numberAt(event, "place");
    const isShortcut = event.altKey || ((event.ctrlKey || event.metaKey) && event.key.length === 1);
    if (place === null || isShortcut) return;
    const actions = editor.isCutting ? knifeActions(editor, place) : pieceActions(editor, place, event);
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {KeyboardEvent} event
 * @returns {Actions}
 */
function pieceActions(editor, place, event) {
  const piece = editor.pieces[place];
  const leaps = event.ctrlKey || event.metaKey;

  /** @param {number} direction */
  function sideways(direction) {
    const snapping = editor.snapping(place);
    if (event.shiftKey) {
      editor.resize(place, endingAt(editor.timing, piece, snapping.next(piece.end, direction, { leaps })));
    } else {
      editor.change(place, movedTo(piece, snapping.next(piece.start, direction, { length: lengthOf(piece), leaps })));
    }
  }

  /** @param {number} direction */
  function vertically(direction) {
    const lane = piece.lanes[0] + direction;
    if (event.shiftKey) editor.widen(place, direction);
    else if (lane >= 0 && lane < editor.timeline.laneCount) editor.change(place, { ...piece, lanes: [lane] });
  }

  return {
    ArrowLeft: () => sideways(-1),
    ArrowRight: () => sideways(1),
    ArrowUp: () => vertically(-1),
    ArrowDown: () => vertically(1),
    c: () => editor.toggleKnife(),
    j: () => editor.join(place),
    Delete: () => editor.remove(place),
    Backspace: () => editor.remove(place),
    Escape: () => editor.toTray(piece.task),
    Enter: () => editor.toTray(piece.task),
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @returns {Actions}
 */
function knifeActions(editor, place) {
  const { start, end } = editor.pieces[place];
  const knife = editor.knife ?? start;

  /** @param {number} direction */
  function slide(direction) {
    const moment = editor.snapping(place).next(knife, direction);
    if (start < moment && moment < end) editor.aim(place, moment);
  }

  return {
    ArrowLeft: () => slide(-1),
    ArrowRight: () => slide(1),
    Enter: () => editor.cut(place, knife),
    c: () => editor.cut(place, knife),
    Escape: () => editor.toggleKnife(),
  };
}

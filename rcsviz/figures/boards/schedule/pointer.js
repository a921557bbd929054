// Dragging and clicking. A mouse, a pen and a finger all take this one path.

import { clamp } from "../../base/numbers.js";
import { mark } from "../controls.js";
import { nearest } from "../numbers.js";
import { endingAt, lengthOf, movedTo, rest, widthsOf, withWidth } from "./edits.js";

/** @import { ScheduleEditor } from "./editor.js" */

/**
 * @typedef {object} Gesture
 * @property {(event: PointerEvent) => void} move
 * @property {(event: PointerEvent) => void} drop
 * @property {() => void} [tap] In place of both, if the pointer has hardly moved.
 */

const LEAST_DRAG = 4; // pixels
const DOUBLE_CLICK = 700; // milliseconds
const REACH = 7; // pixels, of a magnet

/** @param {ScheduleEditor} editor */
export function listenToPointer(editor) {
  const { body, timeline } = editor;
  let knifeUsedAt = -Infinity;
  body.onpointerdown = (event) => {
    if (event.button || !event.isPrimary) return;
    if (editor.isCutting) knifeUsedAt = event.timeStamp;
    const gesture = gestureFor(editor, event);
    if (gesture) follow(editor, event, gesture);
  };
  timeline.lanes.onpointermove = (event) => {
    const place = numberAt(event, "place");
    if (editor.isCutting && !event.buttons && place !== null) editor.aim(place, moment(editor, place, event));
  };
  timeline.lanes.ondblclick = (event) => {
    const place = numberAt(event, "place");
    const hasJustCut = event.timeStamp - knifeUsedAt < DOUBLE_CLICK;
    if (place !== null && !hasJustCut) editor.cut(place, moment(editor, place, event));
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {PointerEvent} event
 * @returns {Gesture | null}
 */
function gestureFor(editor, event) {
  const task = numberAt(event, "task");
  if (task !== null) return fromTray(editor, task);
  const place = numberAt(event, "place");
  editor.select(place ?? -1);
  if (place === null) return null;
  if (editor.isCutting) return cutting(editor, place, event);
  const grip = /** @type {Element} */ (event.target).className;
  if (grip === "board-end-grip") return resizing(editor, place);
  if (grip === "board-width-grip") return widening(editor, place);
  return moving(editor, place, event);
}

/**
 * @param {ScheduleEditor} editor
 * @param {PointerEvent} press
 * @param {Gesture} gesture
 */
function follow(editor, press, gesture) {
  const target = /** @type {HTMLElement} */ (press.target);
  const listening = new AbortController();
  const { signal } = listening;
  let isDrag = false;

  /** @param {PointerEvent} event */
  function move(event) {
    if (event.pointerId !== press.pointerId) return;
    isDrag ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= LEAST_DRAG;
    if (isDrag) gesture.move(event);
  }

  /** @param {PointerEvent} event */
  function release(event) {
    if (event.pointerId !== press.pointerId) return;
    end();
    if (isDrag) gesture.drop(event);
    else gesture.tap?.();
  }

  function end() {
    listening.abort();
    editor.ghost.hidden = true;
    mark(editor.tray.element, { target: false });
  }

  function cancel() {
    end();
    editor.desk.show();
  }

  target.setPointerCapture(press.pointerId);
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", release, { signal });
  addEventListener("pointercancel", cancel, { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && cancel(), { signal, capture: true });
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} task
 * @returns {Gesture}
 */
function fromTray(editor, task) {
  const tap = () => editor.take(task);
  if (!editor.timing.left(task)) return { move() {}, drop: tap, tap };
  const piece = rest(editor.timing, task);
  const place = editor.pieces.length;
  const size = editor.setup.machines ? piece.width : 1;
  const carried = carrier(editor, place, piece, { time: lengthOf(piece) / 2, lane: size / 2 });
  return {
    tap,
    move(event) {
      const isOver = isInside(editor.timeline.element, event);
      editor.carry(task, isOver ? null : event);
      if (isOver) editor.preview(place, carried(event));
      else editor.desk.show();
    },
    drop(event) {
      if (isInside(editor.timeline.element, event)) editor.drop(place, carried(event));
      else editor.desk.show();
    },
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {PointerEvent} press
 * @returns {Gesture}
 */
function moving(editor, place, press) {
  const { timeline, tray } = editor;
  const piece = editor.pieces[place];
  const hold = {
    time: timeline.timeAt(press.clientX) - piece.start,
    lane: Math.floor(timeline.laneAt(press.clientY)) + 0.5 - piece.lanes[0],
  };
  const carried = carrier(editor, place, piece, hold);
  return {
    move(event) {
      const isOverTray = isInside(tray.element, event);
      mark(tray.element, { target: isOverTray });
      editor.carry(piece.task, isOverTray ? event : null);
      editor.preview(place, carried(event));
    },
    drop(event) {
      if (isInside(tray.element, event)) editor.remove(place);
      else editor.drop(place, carried(event));
    },
  };
}

/**
 * Where a piece is, for any position of the pointer that holds it.
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {Placed} piece
 * @param {{ time: number, lane: number }} hold From the piece's start and its first lane to the pointer.
 */
function carrier(editor, place, piece, hold) {
  const { timeline } = editor;
  const snapping = editor.snapping(place, piece.task);
  return (/** @type {PointerEvent} */ event) => {
    const wished = Math.min(timeline.timeAt(event.clientX), timeline.axis[1]) - hold.time;
    const start = snapping.near(wished, reachOf(editor), lengthOf(piece));
    const lane = clamp(Math.round(timeline.laneAt(event.clientY) - hold.lane), 0, timeline.laneCount - 1);
    return { ...movedTo(piece, start), lanes: [lane] };
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 */
function resizing(editor, place) {
  return changing(editor, place, (event) =>
    endingAt(editor.timing, editor.pieces[place], moment(editor, place, event)),
  );
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 */
function widening(editor, place) {
  const piece = editor.pieces[place];
  return changing(editor, place, (event) => {
    const wished = piece.width + editor.timeline.laneAt(event.clientY) - (Math.max(...piece.lanes) + 1);
    return withWidth(editor.setup, piece, nearest(widthsOf(editor.setup, piece.task), wished));
  });
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {(event: PointerEvent) => Placed} changed
 * @returns {Gesture}
 */
function changing(editor, place, changed) {
  return {
    move: (event) => editor.preview(place, changed(event)),
    drop: (event) => editor.drop(place, changed(event)),
  };
}

/**
 * A finger cannot hover, so it can slide the knife before it lets go.
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {PointerEvent} press
 * @returns {Gesture}
 */
function cutting(editor, place, press) {
  editor.aim(place, moment(editor, place, press));
  return {
    move: (event) => editor.aim(place, moment(editor, place, event)),
    drop: (event) => editor.cut(place, moment(editor, place, event)),
    tap: () => editor.cut(place, moment(editor, place, press)),
  };
}

/**
 * @param {ScheduleEditor} editor
 * @param {number} place
 * @param {MouseEvent} event
 */
function moment(editor, place, event) {
  return editor.snapping(place).near(editor.timeline.timeAt(event.clientX), reachOf(editor));
}

/** @param {ScheduleEditor} editor */
function reachOf({ timeline }) {
  return timeline.timeAt(REACH) - timeline.timeAt(0);
}

/**
 * @param {Event} event
 * @param {"task" | "place"} key That of a chip in the tray, or of a piece.
 */
export function numberAt(event, key) {
  const found = /** @type {Element} */ (event.target).closest(`[data-${key}]`);
  return found ? Number(found.getAttribute(`data-${key}`)) : null;
}

/**
 * @param {HTMLElement} target
 * @param {PointerEvent} event
 */
function isInside(target, { clientX, clientY }) {
  const { left, right, top, bottom } = target.getBoundingClientRect();
  return left <= clientX && clientX <= right && top <= clientY && clientY <= bottom;
}

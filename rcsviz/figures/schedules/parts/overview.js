// A strip of how many tasks run, over the whole time. A frame marks what is shown, and dragging moves it.

import { cleared, element, place } from "../../base/elements.js";
import { clamp, lengthOf, shareOf, valueAt } from "../../base/numbers.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @import { Schedule } from "./schedule.js" */

const MOST_PIECES_WITHOUT = 150;
const LEAST_DRAG = 3; // pixels

/**
 * @param {Timeline<Schedule>} timeline
 * @returns {Part}
 */
export function overview(timeline) {
  const title = "The whole schedule. Drag to zoom or to move; double-click for all.";
  const strip = element("canvas", { class: "rcs-overview", title });
  timeline.tools.append(strip);
  followPointer(strip, timeline);
  return {
    arrange() {
      const isNeeded = timeline.isZoomed || timeline.subject.pieces.task.length > MOST_PIECES_WITHOUT;
      const { left, width } = timeline.area;
      strip.style.display = isNeeded ? "block" : "none";
      place(strip, { marginLeft: left, width });
      if (isNeeded) paint(strip, timeline);
    },
  };
}

/**
 * @param {HTMLCanvasElement} strip
 * @param {Timeline<Schedule>} timeline
 */
function paint(strip, { subject: { pieces }, whole, view, theme }) {
  const { clientWidth: width, clientHeight: height } = strip;
  const pen = cleared(strip, width, height);
  /** @param {number} time */
  const columnOf = (time) => clamp(Math.round(shareOf(whole, time) * width), 0, width);

  const running = new Int32Array(width + 1);
  for (const start of pieces.start) running[columnOf(start)] += 1;
  for (const end of pieces.end) running[columnOf(end)] -= 1;
  for (let column = 1; column < width; column++) running[column] += running[column - 1];
  const most = Math.max(1, ...running);
  pen.fillStyle = "#8590a277";
  for (const [column, count] of running.entries()) pen.fillRect(column, height, 1, (-count / most) * (height - 3));

  const [first, last] = view.range.map(columnOf);
  pen.strokeStyle = theme.ink;
  pen.strokeRect(first + 0.5, 0.5, Math.max(3, last - first - 1), height - 1);
}

/**
 * @param {HTMLCanvasElement} strip
 * @param {Timeline<Schedule>} timeline
 */
function followPointer(strip, timeline) {
  const { whole } = timeline;
  /** @param {PointerEvent} event */
  const timeAt = (event) => valueAt(whole, clamp(event.offsetX / strip.clientWidth, 0, 1));

  strip.onpointerdown = (press) => {
    const pressed = timeAt(press);
    const length = lengthOf(timeline.view.range);

    /** @param {PointerEvent} event */
    function pan(event) {
      const first = clamp(timeAt(event) - length / 2, whole[0], whole[1] - length);
      timeline.show([first, first + length]);
    }

    /** @param {PointerEvent} event */
    function select(event) {
      if (Math.abs(event.offsetX - press.offsetX) <= LEAST_DRAG) return;
      timeline.show([Math.min(pressed, timeAt(event)), Math.max(pressed, timeAt(event))]);
    }

    strip.setPointerCapture(press.pointerId);
    strip.onpointermove = timeline.isZoomed ? pan : select;
    strip.onpointermove(press);
  };
  strip.onlostpointercapture = () => {
    strip.onpointermove = null;
  };
  strip.ondblclick = () => timeline.show(whole);
}

// Grips on each task's end and each capacity line. Where one is dropped goes to the page.
import { element, place } from "../base/elements.js";
import { shortNumber } from "../base/numbers.js";
import { geometryOf } from "../schedules/parts/geometry.js";

/** @import { Part, Timeline } from "../base/timeline.js" */
/** @typedef {{ key: string, name: string, time: number, levels: Span }} End */
/** @typedef {{ key: string, name: string, panel: string, level: number }} Capacity */

const LEAST_DRAG = 3; // pixels

/**
 * @param {Timeline<unknown>} timeline
 * @param {{ ends: End[], capacities: Capacity[] }} options
 * @returns {Part}
 */
export function handles(timeline, { ends, capacities }) {
  const endGrips = ends.map(({ key, name }) =>
    grip(timeline, "rcs-end", `Drag to change how long ${name} takes`, (handle, x, _, isDropped) => {
      place(handle, { left: x });
      if (isDropped) timeline.tell({ key, x: geometryOf(timeline, "").timeAt(x) });
    }),
  );
  const lineGrips = capacities.map(({ key, name, panel }) =>
    grip(timeline, "rcs-capacity", `Drag to change the capacity of ${name}`, (handle, _, y, isDropped) => {
      const level = Math.max(0, geometryOf(timeline, panel).levelAt(y));
      place(handle, { top: y });
      handle.dataset.value = shortNumber(level, 2);
      if (isDropped) timeline.tell({ key, y: level });
    }),
  );
  timeline.overlay.append(...endGrips, ...lineGrips);
  return {
    arrange() {
      const { area, x, y } = geometryOf(timeline, "");
      for (const [number, { time, levels }] of ends.entries()) {
        endGrips[number].hidden = x(time) < area.left || x(time) > area.left + area.width;
        place(endGrips[number], { left: x(time), top: y(levels[0]), height: y(levels[1]) - y(levels[0]) });
      }
      for (const [number, { panel, level }] of capacities.entries()) {
        place(lineGrips[number], { left: area.left, width: area.width, top: geometryOf(timeline, panel).y(level) });
      }
    },
  };
}

/**
 * @param {Timeline<unknown>} timeline
 * @param {string} kind
 * @param {string} title
 * @param {(handle: HTMLElement, x: number, y: number, isDropped: boolean) => void} follow In the overlay's pixels.
 */
function grip(timeline, kind, title, follow) {
  const handle = element("div", { class: `rcs-grip ${kind}`, title });
  handle.onpointerdown = (press) => {
    /** @param {PointerEvent} event */
    function move(event) {
      if (Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < LEAST_DRAG) return;
      const corner = timeline.chart.getBoundingClientRect();
      follow(handle, event.clientX - corner.left, event.clientY - corner.top, event.type === "pointerup");
    }
    handle.setPointerCapture(press.pointerId);
    handle.onpointermove = move;
    handle.onpointerup = move;
  };
  handle.onlostpointercapture = () => {
    handle.onpointermove = null;
    handle.onpointerup = null;
  };
  return handle;
}

// Lets each piece that has moved glide from its old place, once.
import { element, place } from "../base/elements.js";
import { geometryOf } from "../schedules/parts/geometry.js";

/** @import { Part, Timeline } from "../base/timeline.js" */

const MILLISECONDS = 600;

/**
 * @param {Timeline<unknown>} timeline
 * @param {{ boxes: { from: Span, to: Span, levels: Span, colour: string }[] }} options
 * @returns {Part}
 */
export function glide(timeline, { boxes }) {
  let isDone = matchMedia("(prefers-reduced-motion: reduce)").matches;
  return {
    arrange() {
      if (isDone) return;
      isDone = true;
      const { x, y } = geometryOf(timeline, "");
      /** @param {Span} span */
      const across = ([start, end]) => ({ left: `${x(start)}px`, width: `${x(end) - x(start)}px` });
      for (const { from, to, levels, colour } of boxes) {
        const ghost = element("div", { class: "rcs-glide", style: `background: ${colour}` });
        place(ghost, { top: y(levels[0]), height: y(levels[1]) - y(levels[0]) });
        timeline.overlay.append(ghost);
        const frames = [across(from), { ...across(to), opacity: 0.9, offset: 0.75 }, { ...across(to), opacity: 0 }];
        ghost.animate(frames, { duration: MILLISECONDS, easing: "ease-in-out" }).onfinish = () => ghost.remove();
      }
    },
  };
}

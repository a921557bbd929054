// Makes a button of each bundle's label, which asks for its tasks.
import { element, place } from "../../base/elements.js";
import { geometryOf } from "./geometry.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */

/**
 * @param {Timeline<unknown>} timeline
 * @param {{ bundles: [label: string, row: number][] }} options
 * @returns {Part}
 */
export function unfolding(timeline, { bundles }) {
  const buttons = bundles.map(([label]) => {
    const about = `Unfold ${label}`;
    const button = element("button", { class: "rcs-unfold", title: about, "aria-label": about });
    button.onclick = () => timeline.tell({ key: `\0unfold:${label}` });
    return button;
  });
  timeline.overlay.append(...buttons);
  return {
    arrange() {
      const { area, y } = geometryOf(timeline, "");
      for (const [number, [, row]] of bundles.entries()) {
        place(buttons[number], { left: 0, width: area.left, top: y(row - 0.5), height: y(row + 0.5) - y(row - 0.5) });
      }
    },
  };
}

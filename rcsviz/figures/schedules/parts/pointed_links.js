// Draws the links of the task under the pointer.
import { listen } from "../../base/chart.js";
import { drawing, place } from "../../base/elements.js";
import { geometryOf } from "./geometry.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @typedef {[time: number, row: number]} Point */

/**
 * @param {Timeline<unknown>} timeline
 * @param {{ links: [first: string, second: string, tail: Point, head: Point][] }} options
 * @returns {Part}
 */
export function pointedLinks(timeline, { links }) {
  const sheet = drawing("svg", { class: "rcs-pointed", "aria-hidden": "true" });
  timeline.overlay.append(sheet);

  /** @param {string | undefined} task */
  function show(task) {
    if (timeline.signal.aborted) return;
    const { area, x, y } = geometryOf(timeline, "");
    place(sheet, area);
    sheet.setAttribute("viewBox", `${area.left} ${area.top} ${area.width} ${area.height}`);
    const marks = links
      .filter(([first, second]) => task === first || task === second)
      .flatMap(([, , tail, head]) => {
        const [fromX, fromY, toX, toY] = [x(tail[0]), y(tail[1]), x(head[0]), y(head[1])];
        return [
          drawing("path", { d: `M${fromX},${fromY}C${fromX + 25},${fromY} ${toX - 25},${toY} ${toX},${toY}` }),
          drawing("path", { d: `M${toX - 7},${toY - 4}L${toX},${toY}L${toX - 7},${toY + 4}` }),
        ];
      });
    sheet.replaceChildren(...marks);
  }

  return {
    arrange() {
      listen(timeline.chart, "plotly_hover", ({ points }) => show(points?.[0]?.customdata?.[0]));
      listen(timeline.chart, "plotly_unhover", () => show(undefined));
      sheet.replaceChildren();
    },
  };
}

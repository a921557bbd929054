// Scrolls a Gantt chart that has more rows than room for their names.

import { element, place } from "../../base/elements.js";
import { clamp } from "../../base/numbers.js";
import { panelArea } from "../../base/plot_area.js";
import { magnification, plainText } from "../../base/style.js";
import { rangeAround } from "./schedule.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */
/** @import { Schedule } from "./schedule.js" */

/**
 * @param {Timeline<Schedule>} timeline
 * @param {{ names: string[], room: number, followed: string | null }} options
 * @returns {Part}
 */
export function rows(timeline, { names, room, followed }) {
  const shown = Math.min(names.length, Math.floor(room * Math.sqrt(magnification())));
  const memory = timeline.memory("rows", { top: 0, followed: /** @type {string | null} */ (null) });
  if (followed !== null && followed !== memory.followed) memory.top = names.indexOf(followed) - Math.floor(shown / 2);
  memory.followed = followed;

  const allRows = element("div");
  const scrollbar = element("div", { class: "rcs-scroll", tabindex: "0", "aria-label": "Rows" }, allRows);
  let rowHeight = 1;
  const scrolledRow = () => Math.round(scrollbar.scrollTop / rowHeight);
  timeline.overlay.append(scrollbar);

  scrollbar.onscroll = () => {
    if (scrolledRow() === memory.top) return;
    memory.top = scrolledRow();
    timeline.refresh();
  };

  /** @param {WheelEvent} event */
  function turnWheel(event) {
    const before = scrollbar.scrollTop;
    scrollbar.scrollTop += event.deltaY;
    if (scrollbar.scrollTop !== before) event.preventDefault(); // at either end, the page scrolls
  }
  timeline.chart.addEventListener("wheel", turnWheel, { signal: timeline.signal, passive: false });

  return {
    prepare({ layout }) {
      const top = clamp(memory.top, 0, names.length - shown);
      const visible = names.slice(top, top + shown);
      memory.top = top;
      if (!timeline.view.isChosen) {
        timeline.view.range = rangeAround(timeline, visible, { leastShare: 0.2, margin: 0.15 });
      }
      layout.yaxis.range = [top + shown - 0.5, top - 0.5];
      layout.yaxis.ticktext = visible.map(rowLabel);
      layout.yaxis.tickvals = visible.map((_, row) => top + row);
      layout.yaxis.showgrid = true;
      layout.annotations.push(
        cornerNote(`↕ rows ${top + 1} to ${top + shown} of ${names.length.toLocaleString("en")}`),
      );
    },

    arrange() {
      const { top, height } = panelArea(timeline.chart, "");
      rowHeight = height / shown;
      place(scrollbar, { top, height });
      place(allRows, { height: rowHeight * names.length });
      if (scrolledRow() !== memory.top) scrollbar.scrollTop = memory.top * rowHeight;
    },
  };
}

/**
 * Names often differ only at their ends.
 * @param {string} name
 */
function rowLabel(name) {
  return plainText(name.length > 24 ? `${name.slice(0, 15)}…${name.slice(-8)}` : name);
}

/** @param {string} text */
function cornerNote(text) {
  const corner = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", yshift: -22 };
  return { text, showarrow: false, font: { size: 12 }, ...corner };
}

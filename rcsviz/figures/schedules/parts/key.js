// Says what each colour stands for.

import { element } from "../../base/elements.js";

/** @import { Part, Timeline } from "../../base/timeline.js" */

/**
 * @param {Timeline<unknown>} timeline
 * @param {{ entries: [label: string, colour: string][] }} options
 * @returns {Part}
 */
export function key(timeline, { entries }) {
  const swatches = entries.map(([label, colour]) => element("span", { style: `border-color: ${colour}` }, label));
  timeline.tools.append(element("div", { class: "rcs-key" }, ...swatches));
  return {};
}

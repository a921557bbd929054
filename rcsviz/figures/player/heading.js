// The title of a panel or a column, over a line that explains it.

import { element } from "../base/elements.js";

/** @param {[title: string, explanation: string]} words */
export function heading([title, explanation]) {
  return element(
    "div",
    { class: "rcs-heading", title: explanation },
    element("strong", {}, title),
    element("small", {}, explanation),
  );
}

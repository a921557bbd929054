// A board on which a visitor schedules or colours by hand. It stays from one message to the next, and so does its undo.

import { ColouringEditor } from "./colouring/editor.js";
import { Frame } from "./frame.js";
import { ScheduleEditor } from "./schedule/editor.js";

/** @import { News } from "./frame.js" */
/** @typedef {HTMLElement & { frame?: Frame<any>, setup?: string }} Root */

/**
 * @param {object} component
 * @param {News<unknown> & { setup: string }} component.data
 * @param {HTMLElement} component.parentElement
 * @param {(name: string, value: unknown) => void} component.setTriggerValue
 */
export function mount({ data, parentElement, setTriggerValue }) {
  const root = /** @type {Root} */ (parentElement.querySelector(".rcs-board"));
  if (!root.frame || root.setup !== data.setup) {
    /** @type {ScheduleSetup | ColouringSetup} */
    const setup = JSON.parse(data.setup);
    /** @type {(desk: Desk<any>) => Editor<any>} */
    const makeEditor = (desk) =>
      setup.kind === "schedule" ? new ScheduleEditor(setup, desk) : new ColouringEditor(setup, desk);
    root.setup = data.setup;
    root.frame = new Frame(root, data, makeEditor, (report) => setTriggerValue("reported", report));
  }
  root.frame.hear(data);
}

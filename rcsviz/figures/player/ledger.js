// At the answer: the way there from the run's last value, as bars on one scale.

import { element } from "../base/elements.js";

/** @import { Frame } from "./player.js" */

export class Ledger {
  element = element("div", { class: "rcs-body rcs-ledger" });

  /** @param {Frame} frame */
  show({ ledger }) {
    const longest = Math.max(0, ...ledger.map(({ value }) => value)) || 1;
    const entries = ledger.map(({ kind, words, value }) => {
      const bar = element("i", { style: `width: ${(100 * value) / longest}%` });
      return element("div", { "data-kind": kind }, element("span", { title: words }, words), bar);
    });
    this.element.replaceChildren(...entries);
  }
}

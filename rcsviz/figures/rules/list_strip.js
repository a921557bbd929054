// The rule's list as a row of chips: which are placed, which is placed now, and dragging them into another order.

import { element } from "../base/elements.js";

const LEAST_DRAG = 4; // pixels; less is a click

export class ListStrip {
  #entries;
  #chips;
  #row;

  /**
   * @param {RuleMessage} message
   * @param {(names: string[]) => void} onReorder
   */
  constructor({ list, isSorted }, onReorder) {
    this.#entries = list;
    this.#chips = list.map(({ name, colour }) => {
      const chip = element(isSorted ? "span" : "button", { class: "rcs-chip", title: name }, name);
      chip.style.background = colour;
      if (!isSorted) this.#makeMovable(chip, onReorder);
      return chip;
    });
    this.#row = element("span", { class: "rcs-chips" }, ...this.#chips);
    const hint = isSorted ? "" : "Drag to reorder, or click to put first";
    this.element = element(
      "div",
      { class: "rcs-list", role: "group", "aria-label": "The list" },
      element("strong", {}, "The list"),
      this.#row,
      element("small", {}, hint),
    );
    this.element.hidden = !list.length;
  }

  /**
   * @param {number} step
   * @param {boolean} isOver
   */
  show(step, isOver) {
    for (const [place, { steps }] of this.#entries.entries()) {
      const isNow = steps.includes(step);
      this.#chips[place].classList.toggle("rcs-now", isNow);
      this.#chips[place].classList.toggle("rcs-placed", steps[0] < step && !isNow && !isOver);
    }
  }

  /**
   * @param {HTMLElement} chip
   * @param {(names: string[]) => void} onReorder
   */
  #makeMovable(chip, onReorder) {
    let wasDragged = false;
    const report = () => {
      onReorder([...this.#row.children].map((child) => child.textContent ?? ""));
    };
    chip.onclick = ({ detail }) => {
      if (wasDragged && detail) return; // a key's click has no detail
      this.#row.prepend(chip);
      report();
    };
    chip.onpointerdown = (down) => {
      wasDragged = false;
      const drag = new AbortController();
      const { signal } = drag;
      /** @param {PointerEvent} event */
      const move = ({ clientX, clientY }) => {
        wasDragged ||= Math.hypot(clientX - down.clientX, clientY - down.clientY) > LEAST_DRAG;
        if (wasDragged) this.#moveTo(chip, clientX, clientY);
      };
      const drop = () => {
        drag.abort();
        if (wasDragged) report();
      };
      // On the window, since a chip that changes places loses the pointer.
      addEventListener("pointermove", move, { signal });
      addEventListener("pointerup", drop, { signal });
      addEventListener("pointercancel", drop, { signal });
    };
  }

  /**
   * @param {HTMLElement} chip
   * @param {number} x
   * @param {number} y
   */
  #moveTo(chip, x, y) {
    const target = document.elementFromPoint(x, y);
    if (!target || target === chip || target.parentElement !== this.#row) return;
    const { left, width } = target.getBoundingClientRect();
    if (x < left + width / 2) target.before(chip);
    else target.after(chip);
  }
}

// The buttons and fields above the timeline. All but the knife and the grid work on the selected piece.

import { element } from "../../base/elements.js";
import { box, button, numberField, write } from "../controls.js";
import { fractionText, timeText } from "../numbers.js";
import { endingAt, movedTo, widthsOf } from "./edits.js";

/** @import { ScheduleEditor } from "./editor.js" */
/** @import { Timing } from "./rules.js" */

const MOST_ZOOM = 16;
const NOISE = 1e-9;

export class Tools {
  #name = element("b");
  #grid = element("select", { "aria-label": "Snap to" });
  #grids = "";
  #zoom = 1;

  /** @param {ScheduleEditor} editor */
  constructor(editor) {
    this.editor = editor;
    const { setup } = editor;
    this.cut = button("✂ Cut", "Then click a piece where it is to be cut in two", () => editor.toggleKnife());
    this.join = button("Join", "Make one piece of this one and its task's next", () => editor.join(editor.selected));
    this.remove = button("Take off", "Put this piece back among the tasks", () => editor.remove(editor.selected));
    this.narrower = button("Narrower", `Fewer ${setup.laneName}s (Shift+↑)`, () => editor.widen(editor.selected, -1));
    this.wider = button("Wider", `More ${setup.laneName}s (Shift+↓)`, () => editor.widen(editor.selected, 1));
    this.start = numberField("Start", (time) => this.#type(time, "start"));
    this.end = numberField("End", (time) => this.#type(time, "end"));
    this.times = box("group", this.#name, "from", this.start, "to", this.end);
    this.#grid.onchange = () => {
      editor.chosenGrid = Number(this.#grid.value);
    };
    const isMalleable = setup.tasks.some((_, task) => widthsOf(setup, task).length > 1);
    const view = box(
      "group",
      element("label", { title: "Pieces snap to this step, and to each other's ends" }, "Snap to ", this.#grid),
      button("−", "Zoom out", () => this.#zoomBy(1 / 2)),
      button("+", "Zoom in", () => this.#zoomBy(2)),
    );
    view.style.marginLeft = "auto";
    const widths = isMalleable ? [this.narrower, this.wider] : [];
    this.elements = [box("group", this.cut, this.join, this.remove, ...widths), this.times, view];
  }

  /** @param {Timing} timing */
  draw(timing) {
    const { selected, isCutting, setup } = this.editor;
    const piece = timing.pieces[selected];
    const widths = piece ? widthsOf(setup, piece.task) : [];
    this.cut.setAttribute("aria-pressed", `${isCutting}`);
    this.cut.disabled = !timing.pieces.length;
    this.join.disabled = !piece || timing.byTask[piece.task].length < 2;
    this.remove.disabled = !piece;
    this.narrower.disabled = !widths.some((width) => width < piece.width);
    this.wider.disabled = !widths.some((width) => width > piece.width);
    this.times.style.visibility = piece ? "" : "hidden";
    if (piece) {
      write(this.#name, setup.tasks[piece.task].name);
      this.#fill(this.start, piece.start);
      this.#fill(this.end, piece.end);
    }
    this.#drawGrids();
  }

  /**
   * What is being typed stays, for as long as the time that it is to replace does.
   * @param {HTMLInputElement} field
   * @param {number} time
   */
  #fill(field, time) {
    if (field.defaultValue === timeText(time) && field === document.activeElement) return;
    field.defaultValue = timeText(time);
    field.value = field.defaultValue;
  }

  #drawGrids() {
    const { grids } = this.editor.desk.guidance;
    if (grids.join() !== this.#grids) {
      this.#grids = grids.join();
      this.#grid.replaceChildren(...grids.map((step) => element("option", { value: `${step}` }, stepText(step))));
    }
    this.#grid.value = `${this.editor.grid}`;
  }

  /**
   * @param {number} time
   * @param {"start" | "end"} side
   */
  #type(time, side) {
    const { editor } = this;
    const piece = editor.pieces[editor.selected];
    this[side].value = this[side].defaultValue;
    if (!piece) return;
    if (Number.isNaN(time)) editor.desk.refuse("Type a time such as 2.5 or 7/3.");
    else if (side === "start") editor.change(editor.selected, movedTo(piece, Math.max(time, editor.setup.axis[0])));
    else editor.resize(editor.selected, endingAt(editor.timing, piece, time));
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    const { element: frame, sheet } = this.editor.timeline;
    const middle = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    this.#zoom = Math.max(1, Math.min(MOST_ZOOM, this.#zoom * factor));
    sheet.style.width = `${100 * this.#zoom}%`;
    frame.scrollLeft = middle * frame.scrollWidth - frame.clientWidth / 2;
  }
}

/** @param {number} step */
function stepText(step) {
  const parts = Math.round(1 / step);
  return parts > 1 && Math.abs(parts * step - 1) < NOISE ? `1/${parts}` : fractionText(step);
}

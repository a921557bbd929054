// The colours to pick from, each with its weight. There is always one more than is in use.

import { element } from "../../base/elements.js";
import { clamp } from "../../base/numbers.js";
import { box, button, childrenOf, mark, numberField, write } from "../controls.js";
import { fractionText, plural } from "../numbers.js";
import { hueOf } from "./graph.js";

/** @import { ColouringEditor } from "./editor.js" */
/** @import { Assessment } from "./rules.js" */

export const ERASER = -1;
const LEAST_COLOURS = 6;
const MOST_IN_ONE_COLUMN = 9;

export class Palette {
  #colours = box("colours");
  #heading = box("heading");

  /** @param {ColouringEditor} editor */
  constructor(editor) {
    this.editor = editor;
    this.eraser = button("Eraser", "Then click a vertex to take its colours away", () => editor.pick(ERASER));
    this.element = box("palette", this.#heading, this.#colours, this.eraser);
  }

  get count() {
    return this.#colours.children.length;
  }

  /**
   * @param {ColouringDraft} draft
   * @param {Assessment} assessment
   */
  draw(draft, { used, weights }) {
    const { setup, picked } = this.editor;
    const isWeighed = draft.mode === "weighed";
    const count = clamp(Math.max(picked + 1, (used.at(-1) ?? 0) + 2), LEAST_COLOURS, setup.colourNames.length);
    write(this.#heading, isWeighed ? "Colours and their weights" : "Colours");
    mark(this.element, { weighed: isWeighed, compact: count > MOST_IN_ONE_COLUMN });
    this.eraser.setAttribute("aria-pressed", `${picked === ERASER}`);
    for (const [colour, row] of childrenOf(this.#colours, count, (place) => this.#row(place)).entries()) {
      const [swatch, field] = /** @type {[HTMLElement, HTMLInputElement]} */ ([...row.children]);
      const size = draft.colours[colour]?.members.length ?? 0;
      swatch.setAttribute("aria-pressed", `${colour === picked}`);
      write(swatch.children[1], size ? plural(size, "vertex", "vertices") : "");
      field.hidden = !isWeighed;
      const text = weights[colour] ? fractionText(weights[colour]) : "";
      if (field.defaultValue === text && field === document.activeElement) continue; // it is being typed in
      field.defaultValue = text;
      field.value = text;
    }
  }

  /** @param {number} colour */
  #row(colour) {
    const letter = this.editor.setup.colourNames[colour];
    const swatch = element("button", { type: "button", class: "board-swatch", "aria-label": `Colour ${letter}` });
    swatch.append(element("b", {}, letter), element("small"));
    swatch.style.setProperty("--colour", hueOf(this.editor.setup, colour));
    swatch.onclick = () => this.editor.pick(colour);
    const field = numberField(`Weight of ${letter}`, (weight) => {
      field.value = field.defaultValue;
      this.editor.weigh(colour, weight);
    });
    return box("colour", swatch, field);
  }
}

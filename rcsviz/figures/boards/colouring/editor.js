// Colouring by hand: pick a colour, and click vertices.

import { element } from "../../base/elements.js";
import { box, button, write } from "../controls.js";
import { fractionText, plural, range } from "../numbers.js";
import { erased, recounted, toggled, weighing } from "./edits.js";
import { Graph } from "./graph.js";
import { ERASER, Palette } from "./palette.js";
import { assess } from "./rules.js";

/** @import { Assessment } from "./rules.js" */

const PARTS = ["halves", "thirds", "quarters", "fifths", "sixths"];
const KEYS =
  "Arrows go from vertex to vertex · Enter gives it the picked colour · A colour's own key gives it that one · Delete erases";
/** @type {Record<string, number | undefined>} */
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

export class ColouringEditor {
  picked = 0;
  #tip = box("tip");

  /**
   * @param {ColouringSetup} setup
   * @param {Desk<ColouringDraft>} desk
   */
  constructor(setup, desk) {
    this.setup = setup;
    this.desk = desk;
    this.hasWeights = setup.vertices.some(({ weight }) => weight && weight !== 1);
    this.graph = new Graph(setup);
    this.palette = new Palette(this);
    this.ways = this.#ways();
    const label = element("span", {}, this.hasWeights ? "Count by" : "Each vertex gets");
    this.tools = [box("group", label, ...this.ways.map((way) => way.button))];
    this.body = box("colouring", this.palette.element, box("work", this.graph.element, this.#tip, box("keys", KEYS)));
    const drawing = this.graph.element;
    drawing.onclick = (event) => this.#paint(vertexAt(event), this.picked);
    drawing.onkeydown = (event) => this.#press(event);
    drawing.onpointerover = (event) => this.graph.follow(vertexAt(event));
    this.body.addEventListener("focusin", (event) => this.graph.follow(vertexAt(event)));
  }

  get empty() {
    return { ...this.desk.draft, colours: [] };
  }

  /** The ways of counting that suit the graph, each with its button. */
  #ways() {
    /** @type {(mode: ColouringMode, fold: number, label: string, about: string) => Way} */
    const way = (mode, fold, label, about) => {
      const choose = () => this.desk.keep(recounted(this.setup, this.desk.draft, mode, fold));
      return { mode, fold, button: button(label, about, choose) };
    };
    const folds = range(this.setup.mostFolds, 1).filter((fold) => fold > 1 || this.hasWeights);
    const each = this.hasWeights ? " per unit of weight" : "";
    return [
      way("ordinary", 1, this.hasWeights ? "One colour each" : "1 colour", "An ordinary colouring"),
      ...folds.map((fold) => {
        const about = `Each vertex gets ${plural(fold, "colour")}${each}, and each colour counts ${fractionText(1 / fold)}`;
        return way("folded", fold, this.hasWeights ? `${fold} per unit` : `${fold} ${PARTS[fold - 2]}`, about);
      }),
      way("weighed", 1, "Weigh the colours", "A vertex gets any colours whose weights add up to its own"),
    ];
  }

  /**
   * @param {ColouringDraft} draft
   * @returns {Judged}
   */
  draw(draft) {
    const assessment = assess(this.setup, draft);
    this.graph.draw(draft, assessment, this.desk.guidance.lit);
    this.palette.draw(draft, assessment);
    for (const way of this.ways) {
      way.button.setAttribute("aria-pressed", `${way.mode === draft.mode && way.fold === draft.fold}`);
    }
    write(this.#tip, this.#tipFor(draft));
    return { ...this.#verdict(draft, assessment), score: scoreOf(draft, assessment) };
  }

  /**
   * @param {ColouringDraft} draft
   * @param {Assessment} assessment
   * @returns {Verdict}
   */
  #verdict({ mode }, { clashes, lacks, used }) {
    if (clashes.length) {
      const { edge, shared } = clashes[0];
      const [first, second] = this.setup.edges[edge].map((vertex) => this.setup.vertices[vertex].name);
      const more = clashes.length > 1 ? ` And ${plural(clashes.length - 1, "more clash", "more clashes")}.` : "";
      const sentence = `${first} and ${second} are neighbours, and both have colour ${this.setup.colourNames[shared[0]]}.${more}`;
      return { tone: "broken", sentence };
    }
    const open = lacks.filter(Boolean).length;
    if (!open) return { tone: "valid", sentence: "Every vertex is coloured, and no neighbours clash." };
    if (!used.length) return { tone: "open", sentence: "Pick a colour and click vertices. Neighbours may share none." };
    const need = mode === "ordinary" ? "a colour" : "more colour";
    return { tone: "open", sentence: `${plural(open, "vertex still needs", "vertices still need")} ${need}.` };
  }

  /** @param {ColouringDraft} draft */
  #tipFor({ mode, fold }) {
    const undo = "A second click takes the colour off.";
    if (mode === "weighed")
      return `A vertex is full when its colours weigh as much as it does. All colours count. ${undo}`;
    if (mode === "folded") {
      const each = this.hasWeights ? " per unit of its weight" : "";
      return `Each vertex needs ${plural(fold, "colour")}${each}, so each colour counts ${fractionText(1 / fold)}. ${undo}`;
    }
    return this.hasWeights
      ? `A colour counts as much as its heaviest vertex. ${undo}`
      : `Each colour counts 1. ${undo}`;
  }

  /** @param {number} colour */
  pick(colour) {
    this.picked = colour;
    this.desk.show();
  }

  /**
   * @param {number} colour
   * @param {number} weight
   */
  weigh(colour, weight) {
    if (weight > 0) this.desk.keep(weighing(this.desk.draft, colour, weight));
    else this.desk.refuse("Type a weight above 0, such as 0.5 or 1/3.");
  }

  /**
   * @param {number | null} vertex
   * @param {number} colour
   */
  #paint(vertex, colour) {
    if (vertex === null) return;
    const { draft } = this.desk;
    const { name, weight } = this.setup.vertices[vertex];
    const { held, lacks } = assess(this.setup, draft);
    const isFull = draft.mode === "folded" && !lacks[vertex] && !held[vertex].includes(colour);
    if (colour === ERASER) this.desk.keep(erased(draft, vertex));
    else if (!weight) this.desk.refuse(`${name} weighs nothing, so it needs no colour.`);
    else if (isFull)
      this.desk.refuse(`${name} is full. Take a colour off first: click it with that one, or the eraser.`);
    else this.desk.keep(toggled(this.setup, draft, vertex, colour));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const vertex = vertexAt(event);
    if (vertex === null || event.ctrlKey || event.metaKey || event.altKey) return;
    const lettered = range(this.palette.count).find(
      (colour) => this.setup.colourNames[colour] === event.key.toUpperCase(),
    );
    const step = STEPS[event.key];
    if (step) this.graph.vertices.at((vertex + step) % this.graph.vertices.length)?.focus();
    else if (event.key === "Enter" || event.key === " ") this.#paint(vertex, this.picked);
    else if (event.key === "Delete" || event.key === "Backspace") this.#paint(vertex, ERASER);
    else if (lettered === undefined) return;
    else {
      this.picked = lettered;
      this.#paint(vertex, lettered);
    }
    event.preventDefault();
  }
}

/** @typedef {{ mode: ColouringMode, fold: number, button: HTMLElement }} Way */

/**
 * @param {ColouringDraft} draft
 * @param {Assessment} assessment
 */
function scoreOf({ mode, fold }, { used, value }) {
  if (!used.length) return "–";
  if (mode !== "folded" || fold === 1) return fractionText(value);
  return `${plural(used.length, "colour")} ÷ ${fold} = ${fractionText(value)}`;
}

/** @param {Event} event */
function vertexAt(event) {
  const found = /** @type {Element} */ (event.target).closest("[data-vertex]");
  return found ? Number(found.getAttribute("data-vertex")) : null;
}

// The graph: each vertex a pie that its colours fill, and each clash on its edge.

import { mark, shape } from "../controls.js";
import { fractionText, sum } from "../numbers.js";

/** @import { Assessment } from "./rules.js" */

const RADIUS = 50; // a vertex's, in the drawing's own unit
const HOLE = 24;
const MOST_SLOTS = 12;

/**
 * Past the palette's hues, all are its grey.
 * @param {ColouringSetup} setup
 * @param {number} colour
 */
export function hueOf({ palette }, colour) {
  return palette[Math.min(colour, palette.length - 1)];
}

export class Graph {
  #clashes = shape("g");

  /** @param {ColouringSetup} setup */
  constructor(setup) {
    this.setup = setup;
    const scale = RADIUS / setup.radius;
    this.points = setup.vertices.map(({ x, y }) => ({ x: x * scale, y: -y * scale }));
    this.edges = setup.edges.map(([first, second]) => {
      const [from, to] = [this.points[first], this.points[second]];
      return shape("line", { class: "board-edge", x1: from.x, y1: from.y, x2: to.x, y2: to.y });
    });
    this.vertices = this.points.map(({ x, y }, vertex) => {
      const attributes = { class: "board-vertex", tabindex: 0, role: "button", "data-vertex": vertex };
      const parts = [shape("circle", { r: RADIUS }), shape("g"), shape("title")];
      return shape("g", { ...attributes, transform: `translate(${x} ${y})` }, ...parts);
    });
    const [xs, ys] = [this.points.map(({ x }) => x), this.points.map(({ y }) => y)];
    const margin = 1.55 * RADIUS;
    const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
    const viewBox = [left, top, Math.max(...xs) + margin - left, Math.max(...ys) + margin - top].join(" ");
    this.element = shape("svg", { class: "board-graph", viewBox }, ...this.edges, ...this.vertices, this.#clashes);
  }

  /**
   * @param {ColouringDraft} draft
   * @param {Assessment} assessment
   * @param {number[]} lit
   */
  draw(draft, assessment, lit) {
    for (const [vertex, target] of this.vertices.entries()) {
      const { name, weight } = this.setup.vertices[vertex];
      const letters = assessment.held[vertex].map((colour) => this.setup.colourNames[colour]).join(", ") || "no colour";
      const lack = assessment.lacks[vertex] && draft.mode === "weighed" ? fractionText(assessment.lacks[vertex]) : "";
      const about = `${name}${weight === 1 ? "" : `, of weight ${weight}`}: ${letters}${lack && `; needs ${lack} more`}`;
      target.setAttribute("aria-label", about);
      target.children[2].textContent = about;
      target.children[1].replaceChildren(...this.#pie(draft, assessment, vertex), ...this.#labels(vertex, lack));
      mark(target, { lit: lit.includes(vertex) });
    }
    const clashing = new Set(assessment.clashes.map(({ edge }) => edge));
    for (const [edge, line] of this.edges.entries()) mark(line, { broken: clashing.has(edge) });
    this.#clashes.replaceChildren(...assessment.clashes.map(({ edge }) => this.#clash(edge)));
  }

  /**
   * Brings out a vertex's edges, which in a dense graph are hard to follow.
   * @param {number | null} vertex
   */
  follow(vertex) {
    for (const [edge, line] of this.edges.entries()) {
      mark(line, { selected: vertex !== null && this.setup.edges[edge].includes(vertex) });
    }
  }

  /**
   * @param {ColouringDraft} draft
   * @param {Assessment} assessment
   * @param {number} vertex
   */
  #pie({ mode, fold }, { held, weights }, vertex) {
    const { weight } = this.setup.vertices[vertex];
    const whole = Math.max(weight, sum(held[vertex].map((colour) => weights[colour])));
    const parts = [];
    let turned = 0;
    for (const colour of held[vertex]) {
      const share = weights[colour] / whole;
      const outline = share > 0.999 ? shape("circle", { r: RADIUS }) : shape("path", { d: wedge(turned, share) });
      outline.setAttribute("fill", hueOf(this.setup, colour));
      const [x, y] = onRim(share > 0.999 ? 0 : turned + share / 2, (RADIUS + HOLE) / 2);
      parts.push(
        outline,
        shape("text", { class: "board-letter", x, y }, share > 0.07 ? this.setup.colourNames[colour] : ""),
      );
      turned += share;
    }
    const slots = mode === "folded" ? weight * fold : 0;
    for (let slot = 0; slots > 1 && slots <= MOST_SLOTS && slot < slots; slot++) {
      parts.push(shape("path", { class: "board-slot", d: `M0 0L${onRim(slot / slots, RADIUS)}` }));
    }
    return parts;
  }

  /**
   * @param {number} vertex
   * @param {string} lack
   */
  #labels(vertex, lack) {
    const { name, weight } = this.setup.vertices[vertex];
    const letters = [...name];
    const fits = letters.length <= 3;
    const beneath = fits ? [] : [letters.length > 14 ? `${letters.slice(0, 13).join("")}…` : name];
    if (lack) beneath.push(`needs ${lack}`);
    else if (weight !== 1) beneath.push(`weight ${fractionText(weight)}`);
    return [
      shape("circle", { class: "board-hole", r: HOLE }),
      shape("text", { class: "board-name", "data-length": letters.length }, fits ? name : ""),
      shape("text", { class: "board-beneath", y: RADIUS + 12 }, beneath.join(", ")),
    ];
  }

  /** @param {number} edge */
  #clash(edge) {
    const [from, to] = this.setup.edges[edge].map((vertex) => this.points[vertex]);
    const transform = `translate(${(from.x + to.x) / 2} ${(from.y + to.y) / 2})`;
    return shape("g", { class: "board-clash", transform }, shape("circle", { r: HOLE }), shape("text", {}, "✕"));
  }
}

/**
 * Clockwise from the top.
 * @param {number} share Of a full turn.
 * @param {number} radius
 */
function onRim(share, radius) {
  return [radius * Math.sin(2 * Math.PI * share), -radius * Math.cos(2 * Math.PI * share)];
}

/**
 * @param {number} from
 * @param {number} share
 */
function wedge(from, share) {
  return `M0 0L${onRim(from, RADIUS)}A${RADIUS} ${RADIUS} 0 ${Number(share > 0.5)} 1 ${onRim(from + share, RADIUS)}z`;
}

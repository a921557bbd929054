// What can be done to a colouring. Each edit makes a new draft, and leaves the old one for Undo.

import { range } from "../numbers.js";
import { assess } from "./rules.js";

/**
 * Gives the vertex the colour, or takes it away. In an ordinary colouring it replaces the vertex's other colour.
 * @param {ColouringSetup} setup
 * @param {ColouringDraft} draft
 * @param {number} vertex
 * @param {number} colour
 */
export function toggled(setup, draft, vertex, colour) {
  const had = draft.colours[colour]?.members.includes(vertex);
  const colours = upTo(draft.mode === "ordinary" ? erased(draft, vertex) : draft, colour);
  const members = colours[colour].members.filter((member) => member !== vertex);
  // A new colour starts with the weight that its first vertex needs.
  const weight = colours[colour].weight || assess(setup, draft).lacks[vertex] || setup.vertices[vertex].weight;
  colours[colour] = { weight, members: had ? members : [...members, vertex] };
  return { ...draft, colours };
}

/**
 * @param {ColouringDraft} draft
 * @param {number} vertex
 */
export function erased(draft, vertex) {
  const colours = draft.colours.map(({ weight, members }) => ({
    weight,
    members: members.filter((member) => member !== vertex),
  }));
  return { ...draft, colours };
}

/**
 * @param {ColouringDraft} draft
 * @param {number} colour
 * @param {number} weight
 */
export function weighing(draft, colour, weight) {
  const colours = upTo(draft, colour);
  colours[colour] = { ...colours[colour], weight };
  return { ...draft, colours };
}

/**
 * The same colours, counted in another way. A vertex that would have too many keeps its first.
 * @param {ColouringSetup} setup
 * @param {ColouringDraft} draft
 * @param {ColouringMode} mode
 * @param {number} fold
 * @returns {ColouringDraft}
 */
export function recounted(setup, draft, mode, fold) {
  const { weights, held } = assess(setup, draft);
  const room = setup.vertices.map(({ weight }) => ({ ordinary: 1, folded: weight * fold, weighed: Infinity })[mode]);
  const colours = draft.colours.map(({ members }, colour) => ({
    weight: weights[colour],
    members: members.filter((vertex) => held[vertex].indexOf(colour) < room[vertex]),
  }));
  return { mode, fold, colours };
}

/**
 * A copy of the colours that is long enough to have this one.
 * @param {ColouringDraft} draft
 * @param {number} colour
 * @returns {Colour[]}
 */
function upTo({ colours }, colour) {
  return range(Math.max(colours.length, colour + 1)).map((place) => colours[place] ?? { weight: 0, members: [] });
}

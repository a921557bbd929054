// What a colouring must keep, and what it weighs. It touches no element.

import { sum } from "../numbers.js";

/**
 * @param {ColouringSetup} setup
 * @param {ColouringDraft} draft
 */
export function assess(setup, draft) {
  const weights = draft.colours.map((colour) => weightOf(setup, draft, colour));
  /** Each vertex's colours. */
  const held = setup.vertices.map((_, vertex) =>
    [...draft.colours.keys()].filter((colour) => draft.colours[colour].members.includes(vertex)),
  );
  /** How much colour each vertex still needs. */
  const lacks = setup.vertices.map(({ weight }, vertex) => {
    const lack = weight - sum(held[vertex].map((colour) => weights[colour]));
    return lack > setup.tolerances.work * weight ? lack : 0;
  });
  const clashes = setup.edges.flatMap(([first, second], edge) => {
    const shared = held[first].filter((colour) => held[second].includes(colour));
    return shared.length ? [{ edge, shared }] : [];
  });
  const used = [...draft.colours.keys()].filter((colour) => draft.colours[colour].members.length);
  return { weights, held, lacks, clashes, used, value: sum(used.map((colour) => weights[colour])) };
}

/** @typedef {ReturnType<typeof assess>} Assessment */

/**
 * @param {ColouringSetup} setup
 * @param {ColouringDraft} draft
 * @param {Colour} colour
 */
function weightOf(setup, { mode, fold }, { weight, members }) {
  if (mode === "weighed") return weight;
  if (mode === "folded") return 1 / fold;
  return Math.max(0, ...members.map((vertex) => setup.vertices[vertex].weight));
}

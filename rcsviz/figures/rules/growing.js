// A finished figure as it was at an earlier step.

/**
 * @param {Figure} figure
 * @param {number} step
 * @returns {Figure}
 */
export function atStep({ data, layout }, step) {
  /**
   * @template {object} Mark
   * @param {Mark} mark
   */
  function timed(mark) {
    const { firstStep = 0 } = /** @type {SteppedMark} */ (mark);
    return { ...mark, visible: step >= firstStep };
  }
  return {
    data: data.map((trace) => timed(withPointsAt(trace, step))),
    layout: { ...layout, shapes: layout.shapes.map(timed), annotations: layout.annotations.map(timed) },
  };
}

/**
 * @param {SteppedMark} trace
 * @param {number} step
 */
function withPointsAt(trace, step) {
  const { steps, isPassing } = trace;
  if (!steps) return trace;
  const isSeen = steps.map((first) => (isPassing ? first === step : first <= step));
  const marker = /** @type {object} */ (trace.marker ?? {});
  return { ...filtered(trace, isSeen), marker: filtered(marker, isSeen) };
}

/**
 * @param {object} attributes
 * @param {boolean[]} isSeen
 */
function filtered(attributes, isSeen) {
  const entries = Object.entries(attributes).map(([name, value]) => {
    const isPerPoint = Array.isArray(value) && name !== "colorscale";
    return [name, isPerPoint ? value.filter((_, point) => isSeen[point]) : value];
  });
  return Object.fromEntries(entries);
}

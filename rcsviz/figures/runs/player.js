// Replays a recorded run in the browser, so that a step needs no server.

import { erase, plot } from "../base/chart.js";
import { element } from "../base/elements.js";
import { clamp } from "../base/numbers.js";
import { fitToScreen, themed } from "../base/style.js";

/** @import { Theme } from "../base/style.js" */

/**
 * See step_through.py, which escapes the names in the story and the formulas.
 * @typedef {object} Recording
 * @property {(Figure & { name: string })[]} panels What stays the same from step to step.
 * @property {{ phase: number, where: string, story: string, formulas: string, data: Trace[][] }[]} steps
 */

/** @typedef {{ position: number, close: () => void }} Player */

const BEAT = 600; // milliseconds

/**
 * @param {HTMLElement} root
 * @param {string} json
 * @param {Theme} theme
 * @returns {Player}
 */
export function mountPlayer(root, json, theme, firstPosition = 0) {
  /** @type {Recording} */
  const { panels, steps } = themed(json, theme);
  const lastPosition = steps.length - 1;
  const player = { position: 0, close };
  /** @type {number | undefined} */
  let timer;

  const story = element("p", { class: "rcs-story", "aria-live": "polite" });
  const charts = panels.map(({ name }) => emptyChart(name));
  const playButton = button("Play", playOrPause, { class: "rcs-play" });
  const slider = element("input", { type: "range", min: "0", max: `${lastPosition}`, "aria-label": "Step" });
  const where = element("span", { class: "rcs-where" });
  const formulas = element("div", { class: "rcs-formulas" });
  const controls = [
    button("‹ Back", back, { title: "Left arrow" }),
    playButton,
    button("Forward ›", forward, { title: "Right arrow" }),
    button("Next phase »", nextPhase),
  ];
  const frame = element(
    "div",
    { class: "rcs-player", tabindex: "0" },
    story,
    element("div", { class: "rcs-panels" }, ...charts),
    element("div", { class: "rcs-controls" }, ...controls, slider, where),
    formulas,
  );

  /** @param {number} position */
  function show(position) {
    player.position = clamp(position, 0, lastPosition);
    const step = steps[player.position];
    slider.valueAsNumber = player.position;
    story.innerHTML = step.story;
    formulas.innerHTML = step.formulas;
    where.textContent = step.where;
    for (const [number, { data, layout }] of panels.entries()) {
      const figure = structuredClone({ data: [...data, ...step.data[number]], layout });
      fitToScreen(charts[number], figure);
      plot(charts[number], figure);
    }
    if (player.position === lastPosition) pause();
  }

  function back() {
    show(player.position - 1);
  }

  function forward() {
    show(player.position + 1);
  }

  function nextPhase() {
    const next = steps.findIndex((step) => step.phase > steps[player.position].phase);
    show(next < 0 ? lastPosition : next);
  }

  function playOrPause() {
    if (timer !== undefined) {
      pause();
      return;
    }
    if (player.position === lastPosition) show(0);
    timer = setInterval(forward, BEAT);
    playButton.textContent = "Pause";
  }

  function pause() {
    clearInterval(timer);
    timer = undefined;
    playButton.textContent = "Play";
  }

  function close() {
    pause();
    for (const chart of charts) erase(chart);
  }

  slider.oninput = () => show(slider.valueAsNumber);
  frame.onkeydown = ({ key, target }) => {
    if (target === slider) return; // which follows the arrows by itself
    if (key === "ArrowLeft") back();
    if (key === "ArrowRight") forward();
  };
  root.replaceChildren(frame);
  show(firstPosition);
  return player;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
function button(label, action, attributes = {}) {
  const made = element("button", attributes, label);
  made.onclick = action;
  return made;
}

/** @param {string} name */
function emptyChart(name) {
  /** @type {HTMLElement} */
  const box = element("div", { "data-chart": name });
  return /** @type {Chart} */ (box);
}

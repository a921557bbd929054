// The player's controls, for the mouse, a finger, the keyboard and a presenter's clicker.

import { element, icon } from "../base/elements.js";
import { SPEEDS } from "./playback.js";

/** @import { Playback, Speed } from "./playback.js" */

/** @typedef {Pick<PlayerFrame, "label" | "iteration" | "isAnswer">} Frame */

const ICONS = {
  first: "M6 5h2v14H6zM19 5v14L9 12z",
  back: "M15.5 4.5 17 6l-6 6 6 6-1.5 1.5L8 12z",
  forward: "M8.5 4.5 7 6l6 6-6 6 1.5 1.5L16 12z",
  last: "M16 5h2v14h-2zM5 5v14l10-7z",
};
const REST_AFTER = 600; // ms without a further step
// These take the arrow keys for themselves.
const KEY_TAKERS = 'input, textarea, select, [contenteditable], [role="slider"], [role="listbox"], [role="dialog"]';
const KEY_GROUPS = '[role="radiogroup"], [role="tablist"], [role="menu"]';

export class Transport {
  #playback;
  #onRest;
  #restTimer = 0;
  #first;
  #back;
  #play;
  #forward;
  #last;
  #rejoin;
  #scrubber = element("input", { type: "range", min: "0" });
  #speed = element("select", { "aria-label": "Speed", title: "How fast it plays" });
  #label = element("strong", { class: "rcs-where" });
  #note = element("span", { class: "rcs-note" });

  /**
   * @param {Playback} playback
   * @param {() => void} onRest
   * @param {string} stepName
   */
  constructor(playback, onRest, stepName = "Iteration") {
    this.#scrubber.ariaLabel = stepName;
    this.#playback = playback;
    this.#onRest = onRest;
    this.#first = this.#button("To the start", "Home", icon(ICONS.first), () => playback.rest(0));
    this.#back = this.#button("Step back", "← or Page Up", icon(ICONS.back), () => playback.rest(playback.place - 1));
    this.#play = this.#button("Play", "Space", "Play", () => playback.toggle());
    this.#forward = this.#button("Step forward", "→ or Page Down", icon(ICONS.forward), () =>
      playback.rest(playback.place + 1),
    );
    this.#last = this.#button("To the end", "End", icon(ICONS.last), () => playback.follow());
    this.#rejoin = this.#button("Rejoin the solver", "End", "Rejoin", () => playback.follow());
    this.#play.classList.add("rcs-play");
    this.#scrubber.oninput = () => this.#act(() => playback.rest(this.#scrubber.valueAsNumber));
    this.#speed.append(...Object.keys(SPEEDS).map((speed) => element("option", {}, speed)));
    this.#speed.onchange = () => {
      playback.speed = /** @type {Speed} */ (this.#speed.value);
      this.#speed.blur(); // or the clicker's next key would change the speed again
    };
    this.element = element(
      "div",
      { class: "rcs-transport", role: "group", "aria-label": "Playback" },
      element("span", { class: "rcs-buttons" }, this.#first, this.#back, this.#play, this.#forward, this.#last),
      this.#scrubber,
      element("span", { class: "rcs-standing" }, this.#label, this.#note),
      this.#rejoin,
      this.#speed,
    );
    document.addEventListener("keydown", this.#onKey);
  }

  /**
   * @param {Frame[]} frames
   * @param {Pick<PlayerMessage, "live" | "replayNote">} message
   */
  show(frames, { live, replayNote }) {
    const { place, last, mode, speed } = this.#playback;
    this.element.hidden = frames.length === 1 && !live;
    const playing = mode === "paused" ? "Play" : "Pause";
    this.#play.textContent = playing;
    this.#play.setAttribute("aria-label", playing);
    this.#play.title = `${playing} (Space)`;
    // Not `disabled`, which would take the focus away at either end.
    for (const button of [this.#first, this.#back]) button.ariaDisabled = String(place === 0);
    for (const button of [this.#forward, this.#last]) button.ariaDisabled = String(place === last);
    this.#rejoin.hidden = !live || mode === "live";
    Object.assign(this.#scrubber, { max: last, value: place, ariaValueText: frames[place].label });
    this.#speed.value = speed;
    this.#label.textContent = frames[place].label;
    const jump = mode === "paused" ? jumpNote(frames, place) : "";
    const source = live ? `${mode === "live" ? "Live" : "Looking back"}. ${live.status}` : replayNote;
    this.#note.textContent = `${jump}${source}`;
  }

  close() {
    document.removeEventListener("keydown", this.#onKey);
    clearTimeout(this.#restTimer);
  }

  /** @param {KeyboardEvent} event */
  #onKey = (event) => {
    const button = this.#buttonFor(event);
    if (!button || event.altKey || event.ctrlKey || event.metaKey || !this.element.checkVisibility()) return;
    event.preventDefault();
    button.click();
  };

  /**
   * A clicker sends Page Up and Page Down, or the arrows, wherever the focus happens to be.
   * @param {KeyboardEvent} event
   */
  #buttonFor({ key, target }) {
    const focus = target instanceof Element ? target : document.body;
    if (focus !== this.#scrubber && focus.closest(KEY_TAKERS)) return undefined;
    if (key === "PageUp") return this.#back;
    if (key === "PageDown") return this.#forward;
    if (key === "." || key === "b") return this.#play; // a clicker's third button
    if (key === " ") return focus.closest("button, a, summary") ? undefined : this.#play;
    if (focus.closest(KEY_GROUPS)) return undefined;
    return { ArrowLeft: this.#back, ArrowRight: this.#forward, Home: this.#first, End: this.#last }[key];
  }

  /**
   * @param {string} label
   * @param {string} keys
   * @param {Node | string} content
   * @param {() => void} action
   */
  #button(label, keys, content, action) {
    const button = element("button", { type: "button", "aria-label": label, title: `${label} (${keys})` }, content);
    button.onclick = () => this.#act(action);
    return button;
  }

  /** @param {() => void} action */
  #act(action) {
    action();
    clearTimeout(this.#restTimer);
    if (this.#playback.mode === "paused") this.#restTimer = window.setTimeout(this.#onRest, REST_AFTER);
  }
}

/**
 * Later iterations are thinned.
 * @param {Frame[]} frames
 * @param {number} place
 */
function jumpNote(frames, place) {
  const next = frames[place + 1];
  const jump = next && !next.isAnswer ? next.iteration - frames[place].iteration : 1;
  return jump > 1 ? `The next step jumps ${jump.toLocaleString("en")} iterations. ` : "";
}

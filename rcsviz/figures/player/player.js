// The player: it gathers a run's frames as they come, and shows the one at which the playback stands.

import { element } from "../base/elements.js";
import { magnification } from "../base/style.js";
import { Curves } from "./curves.js";
import { Playback } from "./playback.js";
import { StepPicture } from "./step_picture.js";
import { Transport } from "./transport.js";

/** @typedef {Omit<PlayerFrame, "slices"> & { slices: PlayerSlice[] }} Frame */

/**
 * @typedef {object} Listeners
 * @property {(iteration: number) => void} [onRest] The visitor has left the player standing at this iteration.
 * @property {(task: number) => void} [onPick] Makes the tasks' rows buttons.
 */

const USUAL_FONT = 14;

export class Player {
  /** @type {Frame[]} */
  frames = [];
  /** @type {Map<number, PlayerTask>} */
  #tasks = new Map();
  #sentence = element("p", { class: "rcs-sentence" });
  #formulas = element("p", { class: "rcs-formulas" });
  #root;
  #curves;
  #picture;
  #transport;
  /** @type {PlayerMessage} */
  #message;

  /**
   * @param {HTMLElement} root
   * @param {PlayerMessage & { stage: PlayerStage }} message The first of its run.
   * @param {Listeners} listeners
   */
  constructor(root, message, listeners = {}) {
    const { stage } = message;
    this.run = message.run;
    this.#root = root;
    this.#message = message;
    this.playback = new Playback(message.run, () => this.#show());
    /** @param {number} task */
    const pick = (task) => {
      this.playback.follow(); // only the latest step is open to a choice
      listeners.onPick?.(task);
    };
    this.#curves = stage.panels.includes("curves") ? new Curves(() => this.#show()) : undefined;
    this.#picture = new StepPicture(stage, this.#tasks, listeners.onPick && pick);
    this.#transport = new Transport(this.playback, () => listeners.onRest?.(this.iteration));
    this.moveTo(root);
    this.#take(message);
    this.playback.open(message.opening, this.frames);
  }

  get iteration() {
    return this.frames[this.playback.place]?.iteration ?? 0;
  }

  /** @param {HTMLElement} root */
  moveTo(root) {
    this.#root = root;
    root.classList.add("rcs-player");
    root.style.fontSize = `${USUAL_FONT * magnification()}px`;
    root.replaceChildren(
      this.#curves?.element ?? "",
      this.#transport.element,
      this.#sentence,
      this.#picture.element,
      this.#formulas,
    );
  }

  /**
   * @param {PlayerMessage} message A later one of the same run.
   * @returns {boolean} False if frames are missing before it, so that all must be sent again.
   */
  receive(message) {
    if (message.first > this.frames.length) return false;
    this.#take(message);
    this.#show();
    return true;
  }

  close() {
    this.playback.close();
    this.#transport.close();
    this.#curves?.close();
  }

  /** @param {PlayerMessage} message */
  #take(message) {
    this.#message = message;
    for (const [number, task] of Object.entries(message.tasks)) this.#tasks.set(Number(number), task);
    this.frames.length = message.first;
    for (const frame of message.frames) {
      const slices = frame.slices.map(([start, length, configuration, chosen]) => {
        const [size, tasks] = message.configurations[configuration];
        return { start, length, size, tasks, chosen: chosen === 1 };
      });
      this.frames.push({ ...frame, slices });
    }
    if (message.curves) this.#curves?.take(message.curves);
    this.playback.extend(this.frames.length, message.live?.seconds);
  }

  #show() {
    const { place, mode } = this.playback;
    const frame = this.frames[place];
    if (!frame) return;
    Object.assign(this.#root.dataset, { iteration: frame.iteration, mode, answer: frame.isAnswer });
    this.#transport.show(this.frames, this.#message);
    // While it plays, a screen reader could not keep up.
    this.#sentence.setAttribute("aria-live", mode === "paused" ? "polite" : "off");
    this.#sentence.textContent = frame.sentence.replaceAll(" = ", "\u00a0=\u00a0"); // no line ends inside an equation
    this.#formulas.replaceChildren(...frame.formulas.map((formula) => element("span", {}, formula)));
    this.#formulas.hidden = !this.frames.some(({ formulas }) => formulas.length);
    const before = this.frames[place - 1];
    this.#picture.show(frame, before?.iteration === frame.iteration - 1 ? before : undefined);
    this.#curves?.show(frame);
  }
}

// Plays a rule: its list, its growing picture and the sentence for each decision, with the player's controls.

import { erase, plot } from "../base/chart.js";
import { element } from "../base/elements.js";
import { fitToScreen, magnification } from "../base/style.js";
import { Playback } from "../player/playback.js";
import { Transport } from "../player/transport.js";
import { atStep } from "./growing.js";
import { ListStrip } from "./list_strip.js";

const USUAL_FONT = 14;

export class RulePlayer {
  #chart = /** @type {Chart} */ (/** @type {HTMLElement} */ (element("div", { "data-chart": "rule" })));
  #sentence = element("p", { class: "rcs-sentence" });
  #root;
  #figure;
  #frames;
  #list;
  #playback;
  #transport;

  /**
   * @param {HTMLElement} root
   * @param {RuleMessage} message
   * @param {(names: string[]) => void} onReorder
   */
  constructor(root, message, onReorder) {
    this.#root = root;
    this.#figure = message.figure;
    this.#frames = message.frames.map((frame, iteration) => ({ ...frame, iteration, isAnswer: false }));
    this.#list = new ListStrip(message, onReorder);
    this.#playback = new Playback(message.run, () => this.#show());
    this.#transport = new Transport(this.#playback, () => {}, "Decision");
    root.classList.add("rcs-player");
    root.style.fontSize = `${USUAL_FONT * magnification()}px`;
    root.replaceChildren(this.#list.element, this.#chart, this.#transport.element, this.#sentence);
    this.#figure.layout.uirevision = message.run;
    fitToScreen(this.#chart, this.#figure);
    this.#playback.extend(this.#frames.length);
    this.#playback.open(message.opening, this.#frames);
  }

  close() {
    this.#playback.close();
    this.#transport.close();
    erase(this.#chart);
  }

  #show() {
    const { place, last, mode } = this.#playback;
    Object.assign(this.#root.dataset, { step: place, mode });
    this.#transport.show(this.#frames, { live: null, replayNote: "" });
    this.#list.show(place, place === last);
    // While it plays, a screen reader could not keep up.
    this.#sentence.setAttribute("aria-live", mode === "paused" ? "polite" : "off");
    this.#sentence.textContent = this.#frames[place].sentence;
    plot(this.#chart, atStep(this.#figure, place));
  }
}

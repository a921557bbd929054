// What stands around either editor: the score line, the verdict, undo and redo, and the reports to Python.

import { element } from "../base/elements.js";
import { box, button, childrenOf, write } from "./controls.js";
import { Steps } from "./history.js";

const SIGNS = { open: "", broken: "✕", valid: "✓", optimal: "★" };
const REPORT_DELAY = 200; // milliseconds: a key that is held down makes one report

/**
 * What Python knows. `serial` counts the edits that it has heard of, and `verdict` is on the last of them.
 * `version` changes when Python itself replaces the draft.
 * @template Draft
 * @typedef {{ draft: Draft, version: string, serial: number, verdict: Verdict | null, guidance: Guidance }} News
 */

/** @template Draft */
export class Frame {
  #yours = element("b");
  #scores = box("rivals");
  #sign = box("sign");
  #sentence = element("span");
  #verdict = element("div", { class: "board-verdict", role: "status" }, this.#sign, this.#sentence);
  #undo = button("↶ Undo", "Ctrl+Z", () => this.#travel(() => this.steps.undo()));
  #redo = button("↷ Redo", "Ctrl+Y", () => this.#travel(() => this.steps.redo()));
  #timer = 0;

  /**
   * @param {HTMLElement} root
   * @param {News<Draft>} news
   * @param {(desk: Desk<Draft>) => Editor<Draft>} makeEditor
   * @param {(report: object) => void} report
   */
  constructor(root, news, makeEditor, report) {
    this.news = news;
    this.serial = news.serial;
    this.report = report;
    this.steps = new Steps(news.draft);
    this.editor = makeEditor(this);
    const clear = button("Clear", "Start from nothing", () => this.keep(this.editor.empty));
    const yours = box("score", element("span", {}, "Yours"), this.#yours);
    yours.dataset.role = "yours";
    root.replaceChildren(
      box("scores", yours, this.#scores),
      this.#verdict,
      box("toolbar", box("group", this.#undo, this.#redo, clear), ...this.editor.tools),
      this.editor.body,
    );
    root.onkeydown = (event) => this.#press(event);
  }

  get draft() {
    return this.steps.present;
  }

  get guidance() {
    return this.news.guidance;
  }

  /**
   * @param {News<Draft>} news
   */
  hear(news) {
    const isReplaced = news.version !== this.news.version;
    this.news = news;
    if (isReplaced) {
      clearTimeout(this.#timer);
      this.serial = news.serial;
      this.steps.take(news.draft);
    }
    this.#drawScores();
    this.show(isReplaced ? undefined : this.previewed);
  }

  /** @param {Draft} [preview] */
  show(preview) {
    /** @type {Draft | undefined} */
    this.previewed = preview;
    const judged = this.editor.draw(preview ?? this.draft);
    const checked = !preview && this.news.serial === this.serial ? this.news.verdict : null;
    // Where both find the draft unfinished or broken, the browser's words stay, since they go with its marks.
    const overrules = checked && (checked.tone !== judged.tone || checked.tone === "valid");
    this.#say(overrules ? checked : judged);
    this.#verdict.toggleAttribute("data-checked", Boolean(checked));
    const isUnderWay = judged.tone === "open" && /\d/.test(judged.score);
    write(this.#yours, isUnderWay ? `${judged.score} so far` : judged.score);
    this.#undo.disabled = !this.steps.past.length;
    this.#redo.disabled = !this.steps.future.length;
  }

  /** @param {Draft} draft */
  keep(draft) {
    if (this.steps.take(draft)) this.#reportSoon();
    this.show();
  }

  /** @param {string} sentence */
  refuse(sentence) {
    this.show();
    this.#say({ tone: "open", sentence });
    this.#verdict.animate([{ background: "#e8820c55" }, {}], 900);
  }

  /** @param {Verdict} verdict */
  #say({ tone, sentence }) {
    this.#verdict.dataset.tone = tone;
    write(this.#sign, SIGNS[tone]);
    write(this.#sentence, sentence);
    this.#sentence.title = sentence;
  }

  #drawScores() {
    const scores = this.guidance.scores;
    const reveal = () =>
      button("Show", "Only its value: your own attempt stays as it is", () => this.#send({ reveal: true }));
    const cards = childrenOf(this.#scores, scores.length, () => box("score", element("span"), element("b"), reveal()));
    for (const [place, { role, label, text, about }] of scores.entries()) {
      const card = cards[place];
      Object.assign(card.dataset, { role, label });
      card.title = about;
      write(card.children[0], label);
      write(card.children[1], text ?? "");
      card.children[2].toggleAttribute("hidden", text !== null);
    }
  }

  /** @param {() => void} step */
  #travel(step) {
    step();
    this.#reportSoon();
    this.show();
  }

  #reportSoon() {
    this.serial += 1;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#send(), REPORT_DELAY);
    // A click elsewhere may be on a button that needs the draft, or may leave the page.
    addEventListener("pointerdown", this.#sendNow, { once: true, capture: true });
  }

  #sendNow = () => {
    if (this.#timer) this.#send();
  };

  /** Each report is whole, so it does not matter if a later one overtakes it. */
  #send(wishes = {}) {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.report({ draft: this.draft, version: this.news.version, serial: this.serial, ...wishes });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    event.stopPropagation(); // Streamlit has shortcuts on plain letters
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.target instanceof HTMLInputElement) return;
    if (key === "y" || (key === "z" && event.shiftKey)) this.#redo.click();
    else if (key === "z") this.#undo.click();
    else return;
    event.preventDefault();
  }
}

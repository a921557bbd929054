// The picture of a draft: the ruler, the pieces in their lanes with their links and faults, and the profiles.

import { element } from "../../base/elements.js";
import { shareOf, valueAt } from "../../base/numbers.js";
import { box, childrenOf, mark, shape, write } from "../controls.js";
import { plural, range, timeText } from "../numbers.js";
import { lay, percent, pin, ticks } from "./axis.js";
import { widthsOf } from "./edits.js";
import { blocksOf, cover, LEAST_LANES } from "./lanes.js";
import { faultMark, Profile } from "./profiles.js";

/** @import { Timing } from "./rules.js" */

/**
 * @typedef {object} Emphasis
 * @property {number} selected A piece's place, or -1.
 * @property {number | null} knife Where the selected piece is about to be cut.
 * @property {Guidance} guidance
 */

const MOST_ARROWS = 60; // with more links, only the broken ones and the selected task's are drawn

export class Timeline {
  #ticks = box("layer");
  #pins = box("layer");
  #rows = box("rows");
  #behind = box("layer");
  #pieces = box("layer");
  #arrows = shape("g");
  /** @type {WeakMap<HTMLElement, string>} */
  #drawn = new WeakMap();
  #above = box("layer");
  #invitation = box("invitation", "Drag a task here");

  /** @param {ScheduleSetup} setup */
  constructor(setup) {
    this.setup = setup;
    /** @type {Span} */
    this.axis = [...setup.axis];
    this.laneCount = 0;
    // Machines that have lanes need no profile as well.
    this.profiles = setup.supplies
      .map((supply, number) => new Profile(supply, number))
      .filter(({ supply }) => (supply.demands ? supply.demands.some(Boolean) : !setup.machines));
    const head = shape("path", { d: "M-7 -3.5L0 0L-7 3.5z", fill: "context-stroke" });
    const marker = { id: "board-arrow", orient: "auto", overflow: "visible", markerUnits: "userSpaceOnUse" };
    const links = shape("svg", { class: "board-links" }, shape("marker", marker, head), this.#arrows);
    this.lanes = box("lanes", this.#rows, this.#invitation, this.#behind, this.#pieces, links, this.#above);
    const profiles = this.profiles.map((profile) => profile.element);
    this.sheet = box("sheet", this.#ticks, this.lanes, ...profiles, this.#pins);
    this.sheet.style.setProperty("--profiles", `${profiles.length}`);
    this.element = box("timeline", this.sheet);
  }

  /** @param {number} x In the window. */
  timeAt(x) {
    const { left, width } = this.lanes.getBoundingClientRect();
    return valueAt(this.axis, (x - left) / width);
  }

  /**
   * Not rounded: the middle of the first lane is 0.5.
   * @param {number} y
   */
  laneAt(y) {
    const { top, height } = this.lanes.getBoundingClientRect();
    return ((y - top) / height) * this.laneCount;
  }

  /** @param {number} place */
  focus(place) {
    /** @type {HTMLElement | undefined} */ (this.#pieces.children[place])?.focus({ preventScroll: true });
  }

  /**
   * Makes room for these pieces and for one more. Between two calls the scales hold still, as a drag needs.
   * @param {Timing} timing
   */
  fit(timing) {
    const [origin, usualEnd] = this.setup.axis;
    const reached = timing.pieces.length ? timing.value - origin : 0;
    let length = usualEnd - origin;
    while (reached > 0.95 * length) length *= 1.25;
    this.axis = [origin, origin + length];
    this.#ticks.replaceChildren(...ticks(this.axis));
    const used = Math.max(0, ...timing.pieces.flatMap((piece) => piece.lanes)) + 1;
    this.laneCount = this.setup.machines || Math.max(LEAST_LANES, used + 1);
    this.sheet.style.setProperty("--lanes", `${this.laneCount}`);
    const label = (/** @type {number} */ lane) => (this.setup.machines ? `${this.setup.laneName} ${lane + 1}` : "");
    this.#rows.replaceChildren(...range(this.laneCount).map((lane) => box("row", label(lane))));
  }

  /**
   * @param {Timing} timing
   * @param {Fault[]} faults
   * @param {Emphasis} emphasis
   */
  draw(timing, faults, emphasis) {
    const selected = timing.pieces[emphasis.selected];
    this.#invitation.hidden = timing.pieces.length > 0;
    const make = (/** @type {number} */ place) =>
      element("div", { class: "board-piece", tabindex: "0", role: "button", "data-place": `${place}` });
    for (const [place, target] of childrenOf(this.#pieces, timing.pieces.length, make).entries()) {
      this.#drawPiece(target, timing.pieces[place]);
      mark(target, {
        selected: place === emphasis.selected,
        lit: emphasis.guidance.lit.includes(timing.pieces[place].task),
        covering: timing.pieces.slice(0, place).some((other) => cover(other, timing.pieces[place])),
      });
    }
    this.#behind.replaceChildren(...this.#waits(timing, selected), ...this.#deliveries(timing));
    this.#above.replaceChildren(...faults.flatMap((fault) => this.#marks(timing, fault)));
    if (selected && emphasis.knife !== null) {
      const knife = pin("knife", this.axis, emphasis.knife, `✂ ${timeText(emphasis.knife)}`);
      this.#above.append(this.#inLanes(knife, selected.lanes));
    }
    this.#drawLinks(timing, faults, selected?.task);
    this.#drawPins(timing, emphasis.guidance.scores);
    for (const profile of this.profiles) profile.draw(timing, this.axis, faults, selected?.task);
  }

  /**
   * @param {HTMLElement} target
   * @param {Placed} piece
   */
  #drawPiece(target, piece) {
    const state = JSON.stringify([piece, this.axis, this.laneCount]);
    if (this.#drawn.get(target) === state) return; // a drag leaves most pieces alone
    this.#drawn.set(target, state);
    const { name, colour, isWhole } = this.setup.tasks[piece.task];
    const isMalleable = widthsOf(this.setup, piece.task).length > 1;
    const width = isMalleable ? ` on ${plural(piece.width, this.setup.laneName)}` : "";
    target.title = `${name}, from ${timeText(piece.start)} to ${timeText(piece.end)}${width}`;
    target.setAttribute("aria-label", target.title);
    target.style.setProperty("--colour", colour);
    mark(target, { whole: isWhole, malleable: isMalleable && this.setup.machines > 0 });
    lay(target, this.axis, piece);
    const blocks = blocksOf(piece.lanes);
    const make = () => box("block", box("name"), box("end-grip"), box("width-grip"));
    for (const [place, block] of childrenOf(target, blocks.length, make).entries()) {
      this.#inLanes(block, range(blocks[place][1], blocks[place][0]));
      write(block.children[0], name);
    }
  }

  /**
   * @param {HTMLElement} target
   * @param {number[]} lanes
   */
  #inLanes(target, lanes) {
    target.style.top = `${(100 * lanes[0]) / this.laneCount}%`;
    target.style.height = `${(100 * (Math.max(...lanes) + 1 - lanes[0])) / this.laneCount}%`;
    return target;
  }

  /**
   * The time in which the selected task may not run yet.
   * @param {Timing} timing
   * @param {Placed | undefined} selected
   */
  #waits(timing, selected) {
    if (!selected || timing.ready(selected.task) <= this.axis[0]) return [];
    const label = box("label", `too early for ${this.setup.tasks[selected.task].name}`);
    return [lay(box("wait", label), this.axis, { start: this.axis[0], end: timing.ready(selected.task) })];
  }

  /** @param {Timing} timing */
  #deliveries(timing) {
    return this.setup.tasks.flatMap(({ delivery, colour }, task) => {
      const last = timing.byTask[task].at(-1);
      if (!last || !delivery) return [];
      const tail = lay(box("delivery"), this.axis, { start: last.end, end: last.end + delivery });
      tail.style.setProperty("--colour", colour);
      return [this.#inLanes(tail, last.lanes)];
    });
  }

  /**
   * A task's fault is marked in the lanes of its pieces, and a lack of machines across all.
   * @param {Timing} timing
   * @param {Fault} fault
   */
  #marks(timing, fault) {
    if (fault.task === undefined) {
      const hasProfile = this.profiles.some((profile) => profile.number === fault.supply);
      return [hasProfile ? lay(box("overload"), this.axis, fault) : faultMark(this.axis, fault)];
    }
    const concerned = timing.byTask[fault.task].filter((piece) => piece.start < fault.end && piece.end >= fault.start);
    return concerned.map((piece) => this.#inLanes(faultMark(this.axis, fault), piece.lanes));
  }

  /**
   * @param {Timing} timing
   * @param {Fault[]} faults
   * @param {number | undefined} chosen
   */
  #drawLinks(timing, faults, chosen) {
    const middle = (/** @type {Placed} */ piece) => `${(100 * (piece.lanes[0] + 0.5)) / this.laneCount}%`;
    const arrows = this.setup.links.flatMap((link) => {
      const [from, to] = [timing.byTask[link.first].at(-1), timing.byTask[link.second].at(0)];
      const isBroken = faults.some((fault) => fault.link === link);
      const isChosen = chosen === link.first || chosen === link.second;
      if (!from || !to || !(isBroken || isChosen || this.setup.links.length <= MOST_ARROWS)) return [];
      const ends = { x1: percent(this.axis, from.end), x2: percent(this.axis, to.start) };
      const arrow = shape("line", { ...ends, y1: middle(from), y2: middle(to), "marker-end": "url(#board-arrow)" });
      mark(arrow, { broken: isBroken, selected: isChosen });
      return [arrow];
    });
    this.#arrows.replaceChildren(...arrows);
  }

  /**
   * @param {Timing} timing
   * @param {Score[]} scores
   */
  #drawPins(timing, scores) {
    const bound = scores.find((score) => score.role === "bound");
    const marked = [];
    if (bound?.value) marked.push({ name: "bound", time: bound.value, label: `bound ${bound.text}` });
    if (timing.pieces.length) {
      marked.push({ name: "finish", time: timing.value, label: `yours ${timeText(timing.value)}` });
    }
    marked.sort((a, b) => a.time - b.time);
    const pins = marked.map(({ name, time, label }, place) => {
      const made = pin(name, this.axis, Math.min(time, this.axis[1]), label);
      // The two labels turn their backs on each other, and neither leaves the axis.
      mark(made, { leftwards: place < marked.length - 1 || shareOf(this.axis, time) > 0.92 });
      return made;
    });
    this.#pins.replaceChildren(...pins);
  }
}

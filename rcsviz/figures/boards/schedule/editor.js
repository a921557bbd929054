// Scheduling by hand. The pointer, the keys and the tools all come here to change the draft.

import { box, mark, write } from "../controls.js";
import { plural, timeText } from "../numbers.js";
import { adjoin, firstFit, halves, isSliver, joined, replaced, rest, widthsOf, withWidth } from "./edits.js";
import { KEYS, listenToKeys } from "./keys.js";
import { arranged, closedUp } from "./lanes.js";
import { listenToPointer } from "./pointer.js";
import { faultsOf, Timing } from "./rules.js";
import { Snapping } from "./snapping.js";
import { Timeline } from "./timeline.js";
import { Tools } from "./tools.js";
import { needsOf, Tray } from "./tray.js";

export class ScheduleEditor {
  empty = { pieces: [] };
  /** The place of a piece in the draft, or -1. */
  selected = -1;
  isCutting = false;
  /** @type {number | null} */
  knife = null;
  chosenGrid = 0;
  /** Follows the pointer wherever a piece cannot. */
  ghost = box("ghost");
  #tip = box("tip");
  /** @type {ScheduleDraft | undefined} */
  #kept;

  /**
   * @param {ScheduleSetup} setup
   * @param {Desk<ScheduleDraft>} desk
   */
  constructor(setup, desk) {
    this.setup = setup;
    this.desk = desk;
    /** Of the draft that is kept, also while a drag shows another. */
    this.timing = new Timing(setup, []);
    this.tray = new Tray(setup);
    this.timeline = new Timeline(setup);
    this.toolbar = new Tools(this);
    this.tools = this.toolbar.elements;
    this.ghost.hidden = true;
    const work = box("work", this.timeline.element, this.#tip, box("keys", KEYS));
    this.body = box("schedule", this.tray.element, work, this.ghost);
    listenToPointer(this);
    listenToKeys(this);
  }

  get pieces() {
    return this.timing.pieces;
  }

  get grid() {
    const { grids, grid } = this.desk.guidance;
    return grids.includes(this.chosenGrid) ? this.chosenGrid : grid;
  }

  /**
   * @param {ScheduleDraft} draft
   * @returns {Judged}
   */
  draw(draft) {
    const { guidance } = this.desk;
    const hadFocus = this.body.contains(document.activeElement);
    if (this.#kept !== this.desk.draft) {
      this.#kept = this.desk.draft;
      this.timing = new Timing(this.setup, arranged(this.setup, this.#kept.pieces));
      this.timeline.fit(this.timing);
    }
    const timing = draft === this.#kept ? this.timing : new Timing(this.setup, draft.pieces);
    const faults = faultsOf(timing);
    if (this.selected >= timing.pieces.length) this.selected = -1;
    this.isCutting &&= timing.pieces.length > 0;
    mark(this.body, { cutting: this.isCutting });
    this.tray.draw(timing, guidance.lit);
    this.timeline.draw(timing, faults, { selected: this.selected, knife: this.knife, guidance });
    this.toolbar.draw(timing);
    write(this.#tip, this.#tipFor(timing));
    if (hadFocus && !this.body.contains(document.activeElement)) this.toTray(0); // Undo took its piece away
    return this.#judge(timing, faults);
  }

  /**
   * @param {Timing} timing
   * @param {Fault[]} faults
   * @returns {Judged}
   */
  #judge(timing, faults) {
    const score = timing.pieces.length ? timeText(timing.value) : "–";
    const unplaced = this.setup.tasks.filter((_, task) => timing.left(task)).length;
    if (faults.length) {
      const piece = timing.pieces[this.selected];
      const { sentence } = faults.find((fault) => piece && concerns(fault, piece)) ?? faults[0];
      const more = faults.length > 1 ? ` And ${plural(faults.length - 1, "more fault")}.` : "";
      return { tone: "broken", sentence: sentence + more, score };
    }
    if (!unplaced) return { tone: "valid", sentence: "Every task is placed, and no rule is broken.", score };
    if (timing.pieces.length) return { tone: "open", sentence: `${plural(unplaced, "task")} still to place.`, score };
    return { tone: "open", sentence: "Drag the tasks onto the timeline, and finish as early as you can.", score };
  }

  /** @param {Timing} timing */
  #tipFor(timing) {
    const piece = timing.pieces[this.selected];
    if (this.isCutting) return "Click a piece where it is to be cut. Or move the knife with ← →, and press Enter.";
    if (!piece) return "A click on a task puts it in the first place where it fits. Cut a task to interrupt it.";
    const { name, isWhole } = this.setup.tasks[piece.task];
    const needs = needsOf(this.setup, piece.task).join(" · ");
    const tips = [needs ? `${name}: ${needs}.` : ""];
    if (!isWhole) tips.push("Double-click to cut it, or drag its right end to leave some for later.");
    if (this.setup.machines && widthsOf(this.setup, piece.task).length > 1) tips.push("Its lower edge sets its width.");
    return tips.join(" ");
  }

  /**
   * @param {number} place
   * @param {number} task
   */
  snapping(place, task = this.pieces[place].task) {
    return new Snapping(this.setup, replaced(this.pieces, place), task, this.grid);
  }

  /** @param {number} place */
  select(place) {
    this.selected = place;
    this.knife = null;
    if (place < 0) this.isCutting = false;
    if (this.isCutting) this.#aimAtMiddle();
    this.desk.show();
  }

  /**
   * Moves the focus to the next task that has work left, from this one on.
   * @param {number} from
   */
  toTray(from) {
    const open = [...this.tray.chips.keys()].filter((task) => this.timing.left(task));
    const chip = this.tray.chips.get(open.find((task) => task >= from) ?? open[0] ?? from);
    chip?.focus({ preventScroll: true });
  }

  /**
   * @param {number} task
   * @param {PointerEvent | null} pointer
   */
  carry(task, pointer) {
    this.ghost.hidden = !pointer;
    if (!pointer) return;
    write(this.ghost, this.setup.tasks[task].name);
    this.ghost.style.setProperty("--colour", this.setup.tasks[task].colour);
    Object.assign(this.ghost.style, { left: `${pointer.clientX}px`, top: `${pointer.clientY}px` });
  }

  /**
   * Places what is left of a task. If nothing is, it selects the task's first piece.
   * @param {number} task
   */
  take(task) {
    if (this.timing.left(task)) this.change(this.pieces.length, firstFit(this.timing, rest(this.timing, task)));
    else this.select(this.pieces.indexOf(this.timing.byTask[task][0]));
    this.timeline.focus(this.selected);
  }

  /**
   * @param {number} place One past the last, for a new piece.
   * @param {Placed} piece
   */
  preview(place, piece) {
    this.selected = place;
    this.desk.show({ pieces: this.#with(place, piece) });
  }

  /**
   * @param {number} place
   * @param {Placed} piece
   */
  change(place, piece) {
    this.#keep(this.#with(place, piece), place);
  }

  /**
   * As `change`, but a piece that comes to lie right beside another of its task melts into it.
   * @param {number} place
   * @param {Placed} piece
   */
  drop(place, piece) {
    const pieces = this.#with(place, piece);
    const parts = pieces.filter((other) => other === pieces[place] || adjoin(this.timing, other, pieces[place]));
    if (parts.length > 1) this.#melt(pieces, parts);
    else this.#keep(pieces, place);
    this.timeline.focus(this.selected);
  }

  /**
   * @param {number} place
   * @param {Placed} piece With another end.
   */
  resize(place, piece) {
    const { name, isWhole } = this.setup.tasks[piece.task];
    if (isWhole) this.desk.refuse(`${name} must run in one piece.`);
    else this.change(place, piece);
  }

  /**
   * @param {number} place
   * @param {number} direction
   */
  widen(place, direction) {
    const piece = this.pieces[place];
    const widths = widthsOf(this.setup, piece.task);
    const width = widths[widths.indexOf(piece.width) + direction];
    if (width) this.change(place, withWidth(this.setup, piece, width));
  }

  /** @param {number} place */
  remove(place) {
    const { task } = this.pieces[place];
    this.#keep(replaced(this.pieces, place), -1);
    this.toTray(task);
  }

  /**
   * With the task's next piece, or if this is its last, with the one before.
   * @param {number} place
   */
  join(place) {
    const piece = this.pieces[place];
    const parts = this.timing.byTask[piece.task];
    const other = parts[parts.indexOf(piece) + 1] ?? parts.at(-2);
    if (!other) return;
    this.#melt(this.pieces, [piece, other]);
    this.timeline.focus(this.selected);
  }

  toggleKnife() {
    this.isCutting = !this.isCutting;
    this.knife = null;
    if (this.isCutting) this.#aimAtMiddle();
    this.desk.show();
    this.timeline.focus(this.selected);
  }

  /**
   * @param {number} place
   * @param {number} moment
   */
  aim(place, moment) {
    this.selected = place;
    this.knife = halves(this.setup, this.pieces[place], moment)[0].end;
    this.desk.show();
  }

  /**
   * @param {number} place
   * @param {number} moment
   */
  cut(place, moment) {
    const piece = this.pieces[place];
    const { name, isWhole } = this.setup.tasks[piece.task];
    const parts = halves(this.setup, piece, moment);
    this.isCutting = false;
    this.knife = null;
    if (isWhole) this.desk.refuse(`${name} must run in one piece.`);
    else if (isSliver(this.setup, parts[0])) this.desk.refuse("This piece is too short to cut.");
    else this.#keep(replaced(this.pieces, place, ...parts), place + 1);
    this.timeline.focus(this.selected);
  }

  #aimAtMiddle() {
    const piece = this.pieces[this.selected];
    if (!piece) return;
    const middle = this.snapping(this.selected).near((piece.start + piece.end) / 2, 0);
    this.knife = halves(this.setup, piece, middle)[0].end;
  }

  /**
   * @param {number} place
   * @param {Placed} piece
   */
  #with(place, piece) {
    return arranged(this.setup, replaced(this.pieces, place, piece), place);
  }

  /**
   * @param {Placed[]} pieces
   * @param {Placed[]} parts Those of them that become one.
   */
  #melt(pieces, parts) {
    const others = pieces.filter((piece) => !parts.includes(piece));
    this.#keep(arranged(this.setup, [...others, joined(this.setup, parts)], others.length), others.length);
  }

  /**
   * @param {Placed[]} pieces
   * @param {number} selected
   */
  #keep(pieces, selected) {
    if (pieces.length > this.setup.mostPieces) {
      this.desk.refuse(`The timeline takes ${this.setup.mostPieces} pieces. Join some first.`);
      return;
    }
    this.selected = selected;
    this.knife = null;
    this.desk.keep({ pieces: closedUp(this.setup, pieces) });
  }
}

/**
 * @param {Fault} fault
 * @param {Placed} piece
 */
function concerns(fault, piece) {
  if (fault.task === undefined) return fault.start < piece.end && piece.start < fault.end;
  return fault.task === piece.task;
}

// A timeline's cursor: a line, a slider that drags or plays it, and a few lists about its moment.

import { element, place } from "./elements.js";
import { shareOf, valueAt } from "./numbers.js";
import { plotArea } from "./plot_area.js";

/** @import { Part, Timeline } from "./timeline.js" */

/**
 * A list of things by their numbers. Only those that are shown are put into words.
 * @typedef {object} Listing
 * @property {string} title
 * @property {number[]} entries
 * @property {(entry: number) => [name: string, remark?: string]} describe
 */

/**
 * What the cursor means in one kind of picture.
 * @typedef {object} Narrator
 * @property {number} begin The axis has a margin before this time, where the cursor is put away.
 * @property {string} hint Stands there while there is nothing to tell.
 * @property {(time: number | null) => { label: string, listings: Listing[] } | null} visit
 * @property {(time: number, played: Span) => number} next Where playing goes from here.
 * @property {number} beat Milliseconds between two such moves.
 */

const MOST_LISTED = 40;
const SLIDER_LENGTH = 1000;
const THUMB_RADIUS = 8;

/**
 * @param {Timeline<unknown>} timeline
 * @param {Narrator} narrator
 * @returns {Part}
 */
export function cursor(timeline, narrator) {
  const { view } = timeline;
  const label = element("span");
  const line = element("div", { class: "rcs-cursor" }, label);
  const button = element("button", { "aria-label": "Play or pause" }, "▶");
  const scale = { min: "0", max: `${SLIDER_LENGTH}`, step: "any", value: "0" };
  const slider = element("input", { type: "range", ...scale, "aria-label": "Time cursor" });
  const moment = element("div", { class: "rcs-moment", "aria-live": "off" });
  timeline.overlay.append(line);
  timeline.tools.append(element("div", { class: "rcs-slider" }, button, slider), moment);

  /** @type {number | undefined} */
  let timer;

  /** @param {number | null} time */
  function moveTo(time) {
    const share = time === null ? -1 : shareOf(view.range, time);
    const { left, width } = timeline.area;
    view.time = time;
    slider.valueAsNumber = SLIDER_LENGTH * share;
    line.hidden = share < 0 || share > 1;
    place(line, { left: left + share * width });
    const told = narrator.visit(time);
    label.textContent = told?.label ?? "";
    if (told) moment.replaceChildren(...told.listings.map(listed));
    else moment.textContent = narrator.hint;
  }

  function play() {
    /** @type {Span} */
    const played = [Math.max(narrator.begin, view.range[0]), view.range[1]];
    let time = view.time;
    if (time === null || time < played[0] || time > valueAt(played, 0.98)) time = played[0];
    moveTo(time);
    timer = setInterval(() => {
      const next = narrator.next(view.time ?? played[0], played);
      if (next < played[1]) moveTo(next);
      else pause();
    }, narrator.beat);
    button.textContent = "❚❚";
  }

  function pause() {
    clearInterval(timer);
    timer = undefined;
    button.textContent = "▶";
  }

  button.onclick = () => (timer === undefined ? play() : pause());
  slider.oninput = () => {
    const time = valueAt(view.range, slider.valueAsNumber / SLIDER_LENGTH);
    pause();
    moveTo(time < narrator.begin ? null : time);
  };
  timeline.signal.addEventListener("abort", pause);

  return {
    arrange() {
      const { left, width } = timeline.area;
      const { top, height } = plotArea(timeline.chart);
      place(slider, { marginLeft: left - THUMB_RADIUS, width: width + 2 * THUMB_RADIUS });
      place(button, { left: left - 48 });
      place(line, { top, height });
      moveTo(view.time);
    },
  };
}

/** @param {Listing} listing */
function listed({ title, entries, describe }) {
  const paragraph = element("p");
  for (const entry of entries.slice(0, MOST_LISTED)) {
    const [name, remark] = describe(entry);
    paragraph.append(element("span", {}, element("b", {}, name), remark ? ` ${remark}` : ""));
  }
  if (entries.length > MOST_LISTED) paragraph.append(`and ${(entries.length - MOST_LISTED).toLocaleString("en")} more`);
  if (entries.length === 0) paragraph.append("nothing");
  return element("div", { "data-about": title }, element("i", {}, title), paragraph);
}

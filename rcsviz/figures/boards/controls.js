// The elements that both boards are made of.

import { element } from "../base/elements.js";
import { typedNumber } from "./numbers.js";

/**
 * @param {string} label
 * @param {string} about
 * @param {() => void} act
 */
export function button(label, about, act) {
  const made = element("button", { type: "button", title: about }, label);
  made.onclick = act;
  return made;
}

/**
 * A field that takes fractions too. `take` gets NaN for anything else.
 * @param {string} name
 * @param {(value: number) => void} take
 */
export function numberField(name, take) {
  const field = element("input", { "aria-label": name, title: "A number, or a fraction such as 7/3" });
  field.onchange = () => take(typedNumber(field.value));
  field.onfocus = () => field.select();
  return field;
}

/**
 * @param {string} name Its class, without the prefix.
 * @param {(Node | string)[]} content
 */
export function box(name, ...content) {
  return element("div", { class: `board-${name}` }, ...content);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} content
 */
export function shape(tag, attributes = {}, ...content) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...content);
  return made;
}

/**
 * Gives the parent so many children. Those that it has stay, and with them the focus and a finger's hold.
 * @param {HTMLElement} parent
 * @param {number} count
 * @param {(place: number) => HTMLElement} make
 */
export function childrenOf(parent, count, make) {
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}

/**
 * Sets only what differs, which spares the browser a new layout and a screen reader a repetition.
 * @param {Element} target
 * @param {string} text
 */
export function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * @param {Element} target
 * @param {Record<string, boolean>} states Each is a data attribute for the stylesheet.
 */
export function mark(target, states) {
  for (const [state, holds] of Object.entries(states)) target.toggleAttribute(`data-${state}`, holds);
}

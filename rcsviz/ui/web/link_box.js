// A link with its Copy button. The browser finishes the link, since only it knows the address, the player's position,
// and an exercise's text up to the last key.

/**
 * @typedef {object} LinkOrder
 * @property {string} query
 * @property {number} longestQuery
 * @property {number} [longestText] With this, the link is to an exercise, and the box asks for its text.
 */

const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];
const MARKUP = `
  <label>Your text for the students
    <textarea rows="4" placeholder="Find the shortest schedule, and send me your link by Friday."></textarea>
  </label>
  <div><input readonly aria-label="The link"><button type="button">Copy</button></div>
  <p role="status"></p>
  <small>This address works on this computer only. For others, run the dashboard on a server that they can reach (docs/serving.md says how), and share from there.</small>`;

const tab = /** @type {{ rcsvizExerciseText?: string }} */ (window); // outlasts the menu

class LinkBox {
  /**
   * @param {HTMLElement} root
   * @param {LinkOrder} order
   */
  constructor(root, order) {
    root.innerHTML = MARKUP;
    /** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag) => HTMLElementTagNameMap[Tag]} */
    const part = (tag) => root.getElementsByTagName(tag)[0];
    this.order = order;
    this.text = part("textarea");
    this.field = part("input");
    this.button = part("button");
    this.status = part("p");
    part("label").hidden = !order.longestText;
    part("small").hidden = !LOOPBACK.includes(location.hostname);
    this.text.maxLength = order.longestText ?? 0;
    this.text.value = tab.rcsvizExerciseText ?? "";
    this.text.addEventListener("input", () => {
      tab.rcsvizExerciseText = this.text.value;
      this.refresh();
    });
    this.field.addEventListener("click", () => this.field.select());
    this.button.addEventListener("click", () => this.copy("It is selected: copy it with the keyboard."));
    this.refresh();
  }

  link() {
    const isExercise = Boolean(this.order.longestText);
    const link = new URL(isExercise ? "your-turn" : location.pathname, location.href);
    link.search = this.order.query;
    const position = new URLSearchParams(location.search).get("at");
    if (isExercise) link.searchParams.set("exercise", this.text.value.trim());
    else if (position && link.searchParams.has("lesson")) link.searchParams.set("at", position);
    return link;
  }

  refresh() {
    const link = this.link();
    const isTooLong = link.search.slice(1).length > this.order.longestQuery;
    this.field.value = isTooLong ? "" : link.href;
    this.button.disabled = isTooLong;
    this.status.textContent = "";
    if (isTooLong) {
      this.status.textContent = "With this instance, the text is too long for a link. Shorten it.";
    } else if (this.order.longestText && this.text.value.length >= this.order.longestText) {
      this.status.textContent = `The text is full: it holds ${this.order.longestText} characters.`;
    }
  }

  /** @param {string} otherwise What to say if the browser refuses. */
  async copy(otherwise) {
    this.refresh();
    let isCopied = true;
    try {
      await navigator.clipboard.writeText(this.field.value);
    } catch {
      // A server without TLS, as in most classrooms, gets no `navigator.clipboard`.
      this.field.focus();
      this.field.select();
      isCopied = document.execCommand("copy");
    }
    this.status.textContent = isCopied ? "✓ Copied" : otherwise;
  }
}

/** @param {{ data: LinkOrder, parentElement: HTMLElement }} component */
export default function ({ data, parentElement }) {
  const order = JSON.stringify(data);
  const present = parentElement.querySelector("section");
  if (present?.dataset.order === order) return;
  present?.remove();
  const root = parentElement.appendChild(document.createElement("section"));
  root.className = "rcs-link";
  root.dataset.order = order;
  const box = new LinkBox(root, data);
  // The click on Share copies the link, where the browser still counts that click.
  if (!data.longestText && navigator.userActivation?.isActive) box.copy("");
}

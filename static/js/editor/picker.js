// The list of posts that opens on a cell. Typing a code narrows it.

import { byId, chip, element, fill } from "./dom.js";
import { OFF, plain } from "./layout.js";

const STEPS = { Tab: [0, 1], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export class Picker {
  constructor(sheet, selection, actions) {
    Object.assign(this, { sheet, selection, actions, root: byId("picker"), list: byId("choices") });
    this.input = this.root.querySelector("input");
    this.input.addEventListener("input", () => this.#narrow());
    this.input.addEventListener("keydown", (event) => this.#key(event));
    this.input.addEventListener("blur", () => document.hasFocus() && this.#leave());
    this.input.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      event.stopPropagation();
      this.#close();
      actions.paste(text);
    });
    this.root.addEventListener("mousedown", (event) => event.target !== this.input && event.preventDefault());
  }

  open(typed = "") {
    const { root, selection, sheet } = this;
    // What they hold now is what this editor has seen, whatever arrives while the list is open.
    this.places = selection.places.map((place) => ({ ...place, was: sheet.store.value(place.worker, place.slot) }));
    this.place = this.places.find((place) => place.element === selection.current.element);
    root.hidden = false;
    this.input.value = typed;
    this.#narrow();
    this.place.element.scrollIntoView({ block: "nearest", inline: "nearest" });
    const box = this.place.element.getBoundingClientRect();
    const below = box.bottom + root.offsetHeight < innerHeight || box.top < root.offsetHeight;
    root.style.left = `${Math.max(4, Math.min(box.left, innerWidth - root.offsetWidth - 8))}px`;
    Object.assign(root.style, below ? { top: `${box.bottom + 2}px`, bottom: "" } : { top: "", bottom: `${innerHeight - box.top + 2}px` });
    this.input.focus({ preventScroll: true });
  }

  #close() {
    this.root.hidden = true;
    this.selection.focus();
  }

  // As in a spreadsheet, going elsewhere enters what was typed.
  #leave() {
    if (this.root.hidden) return;
    this.root.hidden = true;
    if (this.input.value && this.values.length) this.#enter(this.index);
  }

  #narrow() {
    const { layout } = this.sheet;
    const { who, when, was } = this.place;
    const [text, counts] = [this.input.value, this.sheet.counts(when)];
    const exact = text.trim() ? layout.meanings(text, who, when, was) : [];
    this.certain = exact.length === 1 && plain(text) !== "";
    const starts = (words) => words.some((word) => word.startsWith(plain(text)));
    const posts = layout.postsIn(when).filter((post) => exact.includes(post.key) || starts([...post.spellings.flat(), ...post.words]));
    const order = ({ key, job }) => {
      const lacking = (when.needs[key]?.[1] ?? 0) > (counts.get(key) ?? 0);
      const tests = [who.jobs.includes(job), key in when.needs];
      return (text ? [exact.includes(key), ...tests, lacking] : tests).reduce((rank, passes) => 2 * rank + !passes, 0);
    };
    this.values = posts.sort((one, other) => order(one) - order(other)).map((post) => post.key);
    this.values.push(...(layout.runs ?? []).filter((value) => starts([plain(layout.code(value))])));
    if (exact[0] === OFF) this.values.unshift(OFF);
    else if (starts([plain(layout.name(OFF))])) this.values.push(OFF);
    this.list.replaceChildren(...this.values.map((value, index) => this.#option(value, index, counts)));
    this.root.querySelector("p").textContent = this.values.length ? "" : fill(gettext("No post is called “{text}”."), { text });
    this.#mark(text ? 0 : Math.max(0, this.values.indexOf(was)));
  }

  #option(value, index, counts) {
    const { who, when } = this.place;
    const [post, need] = [this.sheet.layout.post.get(value), when.needs[value]];
    const has = counts.get(value) ?? 0;
    const cover = need ? fill(when.times ? gettext("{has} on it") : gettext("{has} of {needed}"), { has, needed: need[0] }) : gettext("closed");
    const barred = post && !who.jobs.includes(post.job);
    return element(
      "div",
      { role: "option", id: `choice-${index}`, onclick: () => this.#choose(index) },
      chip(this.sheet.layout.held(value)[0]?.colour ?? "", this.sheet.layout.code(value) || "–"),
      this.sheet.layout.name(value, post && when),
      post && element("small", { class: (barred || has < need?.[0]) && "worse" }, barred ? gettext("lacks the skills") : cover),
    );
  }

  #mark(index) {
    this.index = Math.max(0, Math.min(index, this.values.length - 1));
    [...this.list.children].forEach((option, place) => option.setAttribute("aria-selected", place === this.index));
    this.input.setAttribute("aria-activedescendant", this.list.children[this.index]?.id ?? "");
    this.list.children[this.index]?.scrollIntoView({ block: "nearest" });
  }

  #choose(index) {
    this.#close();
    this.#enter(index);
  }

  #enter(index) {
    const { layout } = this.sheet;
    const value = this.values[index];
    this.actions.make({ cells: this.places.map(({ worker, slot, when, was }) => ({ worker, slot, was, now: layout.moved(value, when) })) });
    if (layout.isLeave(this.input.value) && !layout.isAway(this.place.worker, this.place.slot)) this.actions.tell(layout.leaveNote);
  }

  #key(event) {
    const { key } = event;
    const typed = Boolean(this.input.value);
    if (event.isComposing) return;
    if (key === "Escape" || (key === "Tab" && !typed)) this.#close();
    else if ((key === "ArrowDown" || key === "ArrowUp") && !this.certain) this.#mark(this.index + (key === "ArrowDown" ? 1 : -1));
    else if (!(key in STEPS) || (!typed && key !== "Enter")) return;
    else if (this.values.length) {
      this.#choose(this.index);
      const [rows, columns] = STEPS[key].map((step) => (event.shiftKey && !key.startsWith("Arrow") ? -step : step));
      if (typed && this.places.length === 1) this.selection.move(rows, columns);
      this.selection.entering = typed;
    }
    event.preventDefault();
  }
}

// Draws the grid. Only cells whose look has changed are touched again.

import { chip, element, fill } from "./dom.js";
import { cellId } from "./layout.js";

const LONGEST_FRAMED = 4; // columns; a frame around a whole week would point at nothing
const MOST_SHIFT_ROWS = 5;
const ROWS_A_TURN = 50;
const [SOFT, SPANNED, HARD] = [1, 2, 3];

export class Sheet {
  workers = [];
  columns = [];
  cells = [];
  #marks = new Map();

  constructor(root, store) {
    this.root = root;
    this.store = store;
  }

  get layout() {
    return this.store.layout;
  }

  show(workers, columns, job) {
    const { root, layout } = this;
    Object.assign(this, { workers, columns, job, rowOf: new Map(workers.map((worker, row) => [worker.id, row])) });
    this.past = columns[0]?.place === 0 ? layout.past : [];
    const rows = workers.map((worker, row) => this.#workerRow(worker, row));
    this.cells = rows.map((row) => [...row.querySelectorAll("[data-column]")]);
    this.covers = this.#coverKinds().map((kind) => ({ ...kind, row: this.#coverRow(kind) }));
    root.dataset.kind = layout.kind;
    root.setAttribute("aria-readonly", layout.frozen);
    const sizes = { columns: columns.length + this.past.length, figures: layout.figures.length, covers: this.covers.length };
    for (const [name, size] of Object.entries(sizes)) root.style.setProperty(`--${name}`, size);
    const longest = layout.workers.reduce((most, worker) => Math.max(most, worker.name.length), 0);
    root.style.setProperty("--wide-name", `${Math.min(170, Math.max(96, 16 + 4.6 * longest))}px`);
    this.#readMarks();
    this.#paintFrom(0);
    this.#paintCover();
    const group = (name, children) => element("div", { role: "rowgroup", class: name }, ...children);
    root.replaceChildren(group("head", [this.#headRow()]), group("workers", rows), group("cover", this.covers.map((kind) => kind.row)));
  }

  update({ workers, theirs = [], judged }) {
    const changed = new Set([...workers, ...(judged ? this.#readMarks() : [])]);
    this.workers.forEach((worker, row) => changed.has(worker.id) && this.#paintRow(row));
    this.#paintCover();
    for (const [worker, slot] of theirs) {
      const cell = this.cells[this.rowOf.get(worker)]?.[this.columns.indexOf(this.layout.column.get(slot))];
      cell?.animate({ boxShadow: ["inset 0 0 0 20px #ffd54a", "none"] }, 3000);
    }
  }

  // How many hold each post in this column.
  counts(column) {
    const counts = new Map();
    for (const worker of this.layout.workers) {
      const value = this.store.value(worker.id, column.key);
      if (value) value.split("+").forEach((key) => counts.set(key, (counts.get(key) ?? 0) + 1));
    }
    return counts;
  }

  // A screenful at once and the rest in turns, so that a large unit opens quickly.
  #paintFrom(first) {
    clearTimeout(this.painting);
    const stop = Math.min(first + ROWS_A_TURN, this.workers.length);
    for (let row = first; row < stop; row++) this.#paintRow(row);
    if (stop < this.workers.length) this.painting = setTimeout(() => this.#paintFrom(stop), 30);
  }

  #headRow() {
    const head = ({ head: [top, under], name, ...column }, attributes) =>
      element("div", { role: "columnheader", title: name, "aria-label": name, class: classesOf(column), ...attributes }, element("small", {}, top), under);
    const figures = this.layout.figures.map(([short, long]) => element("span", { title: long }, short));
    return element(
      "div",
      { role: "row" },
      element("div", { role: "columnheader", class: "name" }, gettext("Worker")),
      ...this.past.map((day) => head({ ...day, name: fill(gettext("{day}, in the previous plan"), { day: day.name }) }, { class: "past" })),
      ...this.columns.map((column, place) => head(column, { "data-column": place })),
      figures.length ? element("div", { role: "columnheader", class: "figures" }, ...figures) : null,
    );
  }

  #workerRow(worker, row) {
    const past = this.past.map((day) => {
      const shift = Object.hasOwn(day.shifts, worker.id) && this.layout.shift.get(day.shifts[worker.id]);
      return element("div", { role: "gridcell", class: "past", title: shift?.name }, shift && chip(shift.colour, shift.short));
    });
    const note = worker.outside ? element("small", {}, gettext("not in this plan yet")) : null;
    return element(
      "div",
      { role: "row", "data-row": row },
      element("div", { role: "rowheader", class: "name", title: [worker.name, ...worker.skills].join(" · ") }, element("span", {}, worker.name), note),
      ...past,
      ...this.columns.map((_column, place) => element("div", { role: "gridcell", "data-column": place })),
      this.layout.figures.length ? element("div", { role: "gridcell", class: "figures" }) : null,
    );
  }

  // Gives the workers whose marks or figures are new.
  #readMarks() {
    const { standing } = this.store;
    const marks = new Map(this.layout.workers.map((worker) => [worker.id, new Uint8Array(this.layout.columns.length)]));
    for (const rule of standing.rules) {
      for (const [, workers, first, last] of rule.breaches) {
        const short = last - first < LONGEST_FRAMED;
        const level = rule.hard ? (short ? HARD : SPANNED) : short ? SOFT : 0;
        for (const own of workers.map((id) => marks.get(id))) {
          for (let place = first; place <= last; place++) own[place] = Math.max(own[place], level);
        }
      }
    }
    const changed = [];
    for (const { id, place } of this.layout.workers) {
      const now = { levels: marks.get(id), figures: standing.figures[place] ?? [] };
      now.look = now.levels.join("") + JSON.stringify(now.figures);
      if (now.look !== this.#marks.get(id)?.look) changed.push(id);
      this.#marks.set(id, now);
    }
    return changed;
  }

  #paintRow(row) {
    const worker = this.workers[row];
    const { levels, figures } = this.#marks.get(worker.id);
    this.columns.forEach((column, place) => this.#paintCell(this.cells[row][place], worker, column, levels[column.place]));
    const line = this.cells[row][0]?.parentElement;
    line?.firstChild.classList.toggle("hard", levels.some((level) => level > SOFT));
    line?.querySelector(".figures")?.replaceChildren(...figures.map((figure, place) => this.#figure(figure, place)));
  }

  #paintCell(cell, worker, column, level) {
    const { store, layout } = this;
    const value = store.value(worker.id, column.key);
    const [pinned, unsaved] = [store.pinned(worker.id, column.key), store.unsaved(worker.id, column.key)];
    const look = [value, level, pinned, unsaved].join();
    if (cell.look === look) return;
    cell.look = look;
    const wishes = layout.wishes.get(cellId(worker.id, column.key)) ?? [];
    const away = wishes.find((wish) => wish.whole);
    const mark = ["", "soft", "spanned", "hard"][level];
    const flags = { [mark]: mark, pinned, unsaved, away, wish: wishes.length && !away };
    cell.className = [classesOf(column), ...Object.keys(flags).filter((name) => flags[name])].join(" ").trim();
    const [held, word] = [layout.held(value), away && { leave: gettext("leave"), absent: gettext("abs."), off: gettext("off") }[away.wish]];
    const shorts = held.map((post) => post.chip[0]);
    const lines = held.length > 1 ? (layout.runs ? [shorts.join("")] : shorts) : held[0]?.chip;
    cell.replaceChildren(lines ? chip(held[0].colour, ...lines) : word ? element("small", {}, word) : "");
    const states = [pinned && gettext("pinned"), level > SOFT && gettext("breaks a hard rule"), unsaved && gettext("not saved yet")];
    const told = [layout.name(value, column), ...states, ...wishes.map((wish) => wish.sentence)].filter(Boolean).join(", ");
    cell.setAttribute("aria-label", `${worker.name}, ${column.name}: ${told}`);
    cell.title = value || wishes.length ? told : "";
  }

  #figure({ value, limit, share, title, soft }, place) {
    const name = this.layout.figures[place][1];
    const made = element("span", { class: share > 1 && (soft ? "over mildly" : "over"), title: [name, title].filter(Boolean).join(": ") }, value, limit && element("small", {}, limit));
    made.style.setProperty("--share", Math.min(1, share ?? 0));
    return made;
  }

  #coverKinds() {
    const { shifts, kind } = this.layout;
    const byShift = kind === "days" && shifts.length <= MOST_SHIFT_ROWS;
    const kinds = byShift ? shifts.map(({ id, name }) => ({ shift: id, name })) : [{ name: gettext("Cover") }];
    return kinds.map((each) => ({ ...each, note: this.job && this.layout.job.get(this.job).name }));
  }

  #coverRow({ name, note }) {
    const title = [name, note].filter(Boolean).join(" · ");
    return element(
      "div",
      { role: "row" },
      element("div", { role: "rowheader", class: "name", title }, element("span", {}, title)),
      ...this.past.map(() => element("div", { role: "gridcell", class: "past" })),
      ...this.columns.map((_column, place) => element("div", { role: "gridcell", "data-cover": place })),
      this.layout.figures.length ? element("div", { role: "gridcell", class: "figures" }, element("span", {}, gettext("on duty"), !this.layout.runs && element("small", {}, gettext("needed")))) : null,
    );
  }

  #paintCover() {
    const lines = this.covers.map((kind) => kind.row.querySelectorAll("[data-cover]"));
    this.columns.forEach((column, place) => {
      const counts = this.counts(column);
      this.covers.forEach((kind, line) => {
        const posts = this.layout.postsIn(column).filter((post) => (kind.shift ?? post.shift) === post.shift && (this.job ?? post.job) === post.job);
        const tally = posts.map((post) => ({ post, has: counts.get(post.key) ?? 0, need: column.needs[post.key] ?? [0, 0] }));
        paintTally(lines[line][place], column, tally.filter(({ has, need }) => has || need[1]));
      });
    });
  }
}

function paintTally(cell, column, tally) {
  const title = tally.map(({ post, has, need }) => `${post.name}: ${has}/${need[0]}`).join(", ");
  if (cell.look === title) return;
  const sum = (of) => tally.reduce((total, each) => total + of(each), 0);
  const [short, thin] = [0, 1].map((level) => tally.find(({ has, need }) => has < need[level]));
  Object.assign(cell, { look: title, title, lacking: (short ?? thin)?.post.key });
  cell.className = `${classesOf(column)} ${short ? "short" : thin ? "thin" : ""}`;
  const [has, needed] = [sum((each) => each.has), sum((each) => each.need[0])];
  cell.replaceChildren(...(tally.length ? [`${has}${short ? "!" : ""}`, column.times ? "" : element("small", {}, `/${needed}`)] : []));
}

const classesOf = (column) => [column.offDay && "off-day", column.opens && "opens"].filter(Boolean).join(" ");

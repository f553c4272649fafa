// The active cell, and the rectangle between it and the far corner.

export class Selection extends EventTarget {
  active = { row: 0, column: 0 };
  corner = { row: 0, column: 0 };
  entering = false;
  #painted = [];

  constructor(sheet) {
    super();
    this.sheet = sheet;
  }

  get empty() {
    return !this.sheet.workers.length || !this.sheet.columns.length;
  }

  get bounds() {
    const [rows, columns] = ["row", "column"].map((axis) => [this.active[axis], this.corner[axis]].sort((a, b) => a - b));
    return { top: rows[0], bottom: rows[1], start: columns[0], end: columns[1] };
  }

  // Rows of places, each with its worker and column.
  get block() {
    const { top, bottom, start, end } = this.bounds;
    const span = (first, last) => Array.from({ length: last - first + 1 }, (_none, step) => first + step);
    return this.empty ? [] : span(top, bottom).map((row) => span(start, end).map((column) => this.at({ row, column })));
  }

  get places() {
    return this.block.flat();
  }

  get current() {
    return this.empty ? null : this.at(this.active);
  }

  at({ row, column }) {
    const { workers, columns, cells } = this.sheet;
    const [who, when] = [workers[row], columns[column]];
    return { who, when, worker: who.id, slot: when.key, element: cells[row][column] };
  }

  select(active, corner = active, { focus = true, reveal = corner } = {}) {
    this.#painted.forEach((cell) => ["aria-selected", "tabindex"].forEach((name) => cell.removeAttribute(name)));
    [this.active, this.corner] = [this.#within(active), this.#within(corner)];
    this.#painted = this.places.map((place) => place.element);
    this.#painted.forEach((cell) => cell.setAttribute("aria-selected", "true"));
    if (this.current) {
      this.current.element.tabIndex = 0;
      if (focus) this.focus();
      if (focus && reveal) this.at(this.#within(reveal)).element.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    this.dispatchEvent(new Event("change"));
  }

  focus() {
    this.current?.element.focus({ preventScroll: true });
  }

  move(rows, columns, extend) {
    const from = extend ? this.corner : this.active;
    const to = { row: from.row + rows, column: from.column + columns };
    this.select(extend ? this.active : to, to);
  }

  wholeRows(first = this.active.row, last = this.corner.row) {
    this.select({ row: first, column: 0 }, { row: last, column: Infinity }, { reveal: null });
  }

  wholeColumns(first = this.active.column, last = this.corner.column) {
    this.select({ row: 0, column: first }, { row: Infinity, column: last }, { reveal: null });
  }

  #within({ row, column }) {
    const clamp = (value, list) => Math.max(0, Math.min(value, list.length - 1));
    return { row: clamp(row, this.sheet.workers), column: clamp(column, this.sheet.columns) };
  }
}

// Undo and redo. Each is an edit like any other, so it never overwrites what someone else has changed since.

export class Undo {
  done = [];
  undone = [];

  constructor(store) {
    this.store = store;
    store.addEventListener("refused", ({ detail }) => {
      this.done = this.done.filter((edit) => edit !== detail.edit);
      this.undone = this.undone.filter((edit) => edit !== detail.edit);
    });
  }

  make(wanted) {
    const edit = this.store.edit(wanted);
    if (edit) {
      this.done.push(edit);
      this.undone = [];
    }
    return edit;
  }

  undo() {
    return this.#reverse(this.done, this.undone, gettext("Undo"));
  }

  redo() {
    return this.#reverse(this.undone, this.done, gettext("Redo"));
  }

  #reverse(from, to, note) {
    const last = from.pop();
    if (!last) return null;
    const cells = last.cells.map((cell) => ({ ...cell, was: cell.now, now: cell.was }));
    const edit = this.store.edit({ cells, pins: last.pins.map((pin) => ({ ...pin, pinned: !pin.pinned })), note });
    if (edit) to.push(edit);
    return edit;
  }
}

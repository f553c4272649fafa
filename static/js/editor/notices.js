// Tells of what was not done, and why. A notice stays until it is answered.

import { byId, element, fill } from "./dom.js";

const MOST_TOLD = 5;

export class Notices {
  constructor(store, selection, make) {
    Object.assign(this, { store, selection, make });
    store.addEventListener("refused", ({ detail }) => this.#refused(detail));
  }

  // It gives way to the next of its kind, since nothing was lost.
  hint(lead, lines = [], tone = "bad") {
    this.dropHint();
    this.shown = this.#add(tone, lead, lines, [[gettext("Close")]]);
  }

  dropHint() {
    this.shown?.remove();
  }

  #refused({ edit, faults, stale }) {
    const { layout } = this.store;
    if (!stale.length) {
      const lost = edit.cells.map((cell) => `${layout.cellName(cell.worker, cell.slot)}: ${layout.name(cell.now)}`);
      return this.#add("bad", `${gettext("Your change was not saved.")} ${faults.join(" ")}`, lost, [[gettext("Close")]]);
    }
    const words = gettext("{cell}: {by} made it “{theirs}” ({at}). Yours was “{mine}”.");
    const lines = stale.map((each) =>
      fill(words, { ...each, cell: layout.cellName(each.worker, each.slot), theirs: layout.name(each.theirs), mine: layout.name(each.mine) }),
    );
    const newer = (cell) => stale.find((each) => each.worker === cell.worker && each.slot === cell.slot)?.theirs ?? cell.was;
    const insist = () => this.make({ ...edit, cells: edit.cells.map((cell) => ({ ...cell, was: newer(cell) })) });
    const lead = gettext("Your change was not saved, because the plan had been changed first.");
    this.#add("warn", lead, lines, [[gettext("Keep theirs")], [gettext("Use mine"), insist]]);
  }

  #add(tone, lead, lines, choices) {
    const more = lines.length > MOST_TOLD + 1 ? [fill(gettext("…and {count} more."), { count: lines.length - MOST_TOLD })] : lines.slice(MOST_TOLD);
    const list = [...lines.slice(0, MOST_TOLD), ...more].map((line) => element("div", {}, line));
    const notice = element("div", { class: `notice ${tone}`, role: "alert" }, element("div", {}, element("strong", {}, lead), ...list));
    for (const [name, act] of choices) {
      const onclick = () => {
        notice.remove();
        act?.();
        this.selection.focus();
      };
      notice.append(element("button", { onclick }, name));
    }
    return byId("notices").appendChild(notice);
  }
}

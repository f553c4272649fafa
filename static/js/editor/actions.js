// What the keys, the mouse and the buttons do.

import { pasted } from "./pasting.js";
import { byId, element, fill } from "./dom.js";
import { OFF } from "./layout.js";
import { Notices } from "./notices.js";
import { Picker } from "./picker.js";
import { Undo } from "./undo.js";

export function actionsOn(store, sheet, selection, view) {
  const steps = new Undo(store);
  const notices = new Notices(store, selection, make);
  const picker = new Picker(sheet, selection, { make, paste, tell: (words) => notices.hint(words, [], "warn") });
  const answer = byId("answer");
  let lifted = null;

  function mayEdit() {
    if (store.layout.frozen) notices.hint(gettext("A published version can’t be changed. Press “Edit a new draft”."), [], "warn");
    return !store.layout.frozen && !selection.empty;
  }

  function showSteps() {
    byId("undo")?.toggleAttribute("disabled", !steps.done.length);
    byId("redo")?.toggleAttribute("disabled", !steps.undone.length);
  }

  function make(edit) {
    if (!mayEdit()) return;
    notices.dropHint();
    steps.make(edit);
    showSteps();
  }

  function retrace(edit) {
    const first = edit?.cells[0] ?? edit?.pins[0];
    if (first && store.layout.column.has(first.slot)) view.reveal(first.worker, store.layout.column.get(first.slot).place);
    showSteps();
  }

  function swap(from, to, copy = false) {
    const put = ({ worker, slot, when, was }, value) => ({ worker, slot, was, now: store.layout.moved(value, when) });
    const target = { ...to, was: store.value(to.worker, to.slot) };
    make({ cells: [put(target, from.was), ...(copy ? [] : [put(from, target.was)])] });
  }

  function paste(text) {
    if (!mayEdit()) return;
    const { cells, notes, faults } = pasted(text, selection);
    if (faults) return notices.hint(gettext("Nothing was pasted."), faults);
    make({ cells, note: gettext("Paste") });
    if (notes.length) notices.hint(gettext("It is pasted."), notes, "warn");
  }

  function drop() {
    selection.entering = false;
    lifted?.element.classList.remove("lifted");
    lifted = null;
    notices.dropHint();
  }

  async function ask(question) {
    const box = answer.lastElementChild;
    const show = (words) => box.replaceChildren(element("h2", { id: "answer-title" }, words));
    show(gettext("Trying every choice…"));
    answer.showModal();
    const asking = (answer.asking = Symbol());
    const reply = (await store.settled()) && (await fetch(`${sheet.root.dataset.why}?${new URLSearchParams(question)}`, { redirect: "manual" }).catch(() => null));
    const text = reply?.ok && (await reply.text());
    if (asking !== answer.asking) return;
    if (!text) return show(gettext("The server is not answering. Try again in a moment."));
    box.innerHTML = text; // from the server's template, which escapes users' text
    box.querySelector("#able button")?.focus();
  }

  answer.addEventListener("click", ({ target }) => {
    if (!target.dataset.cells) return;
    const cells = JSON.parse(target.dataset.cells);
    const [{ worker, slot }] = cells;
    answer.close();
    make({ cells, pins: "pin" in target.dataset ? [{ worker, slot, pinned: true }] : [] });
    view.reveal(worker, store.layout.column.get(slot).place);
  });
  store.addEventListener("refused", showSteps);

  return {
    swap,
    drop,
    paste,
    pick: (typed) => mayEdit() && picker.open(typed),
    clear: () => make({ cells: selection.places.map(({ worker, slot }) => ({ worker, slot, now: OFF })) }),
    undo: () => retrace(steps.undo()),
    redo: () => retrace(steps.redo()),
    why: () => !selection.current.who.outside && ask({ worker: selection.current.worker, slot: selection.current.slot }),
    whoCould: (slot, post) => ask({ slot, post }),
    unsaved: () => notices.hint(gettext("Some changes are not saved yet. Try again once they are.")),
    pin() {
      const pinned = !selection.places.every(({ worker, slot }) => store.pinned(worker, slot));
      make({ pins: selection.places.map(({ worker, slot }) => ({ worker, slot, pinned })) });
    },
    lift() {
      const [from, here] = [lifted, selection.current];
      drop();
      if (from) return (from.worker !== here.worker || from.slot !== here.slot) && swap(from, here);
      if (!mayEdit()) return;
      lifted = { ...here, was: store.value(here.worker, here.slot) };
      here.element.classList.add("lifted");
      const words = gettext("Go to the cell that {cell} is to swap with, and press = again.");
      notices.hint(fill(words, { cell: store.layout.cellName(here.worker, here.slot) }), [], "good");
    },
  };
}

// Puts the editor together.

import { actionsOn } from "./actions.js";
import { byId, chip, element } from "./dom.js";
import { followKeys } from "./keys.js";
import { Panel } from "./panel.js";
import { followPointer } from "./pointer.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { Store } from "./store.js";
import { View } from "./view.js";

const root = byId("sheet");
const store = new Store(root.dataset.cells, root.dataset.store);
const sheet = new Sheet(root, store);
const selection = new Selection(sheet);
const view = new View(sheet, selection);
const actions = actionsOn(store, sheet, selection, view);
const panel = new Panel(store, selection, view, actions);

store.addEventListener("change", ({ detail }) => {
  if (detail.laidOut) view.layOut();
  else sheet.update(detail);
  if (detail.judged) panel.showStanding();
  panel.showSaving();
  panel.showCell();
});
selection.addEventListener("change", () => panel.showCell());
followKeys(sheet, selection, view, actions);
followPointer(sheet, selection, actions);

const buttons = { undo: actions.undo, redo: actions.redo, change: actions.pick, pin: actions.pin, why: actions.why, help: showKeys, fold };
for (const [id, act] of Object.entries(buttons)) byId(id)?.addEventListener("click", () => act());

function showKeys() {
  const posts = new Map(store.layout.posts.map((post) => [post.code, post]));
  byId("codes").replaceChildren(...[...posts.values()].map((post) => element("span", {}, chip(post.colour, post.code), ` ${post.name}`)));
  byId("keys").showModal();
}

function fold() {
  byId("side").hidden = !byId("side").hidden;
  byId("fold").setAttribute("aria-expanded", !byId("side").hidden);
}

// These pages read the stored plan, so they wait until it has every edit.
for (const link of document.querySelectorAll("[data-after-saving]")) {
  link.addEventListener("click", async (event) => {
    if (link.id === "repair" && selection.touched && selection.current) {
      const [row] = selection.block;
      link.search = new URLSearchParams({ worker: selection.current.worker, first_day: row[0].when.day, last_day: row.at(-1).when.lastDay });
    }
    if (!store.queue.length) return;
    event.preventDefault();
    if (await store.settled()) location.assign(link.href);
    else actions.unsaved();
  });
}
for (const name of ["mousedown", "keydown"]) root.addEventListener(name, () => (selection.touched = true));

store.start(JSON.parse(byId("state").textContent));
selection.focus();

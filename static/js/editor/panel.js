// What stands beside and above the grid: the verdict, the active cell, open posts and broken rules.

import { byId, element, fill } from "./dom.js";
import { cellId } from "./layout.js";

const MOST_LISTED = 40;
const MOST_OPEN_POSTS = 6;

export class Panel {
  #unfolded = new Map();
  #listed = new Map();
  #drawn = new Map();

  constructor(store, selection, view, actions) {
    Object.assign(this, { store, selection, view, actions });
  }

  showSaving() {
    const { queue, trouble, standing } = this.store;
    const count = queue.reduce((sum, edit) => sum + Math.max(edit.cells.length, edit.pins.length), 0);
    const unsaved = fill(ngettext("{count} change is not saved.", "{count} changes are not saved.", count), { count });
    const calm = count ? gettext("Saving…") : this.store.layout.frozen ? "" : gettext("Saved");
    say(byId("saving"), trouble ? `${count ? unsaved : ""} ${trouble}`.trim() : calm);
    byId("log-in").hidden = !this.store.loggedOut;
    [byId("saving"), byId("sheet")].forEach((each) => each.classList.toggle("stuck", Boolean(trouble)));
    const broken = ngettext("✕ Not valid: {hard} breach of a hard rule", "✕ Not valid: {hard} breaches of hard rules", standing.hard);
    const verdict = standing.hard ? fill(broken, standing) : gettext("✓ Keeps every hard rule");
    say(byId("verdict"), count && trouble ? gettext("Not checked yet") : verdict);
    byId("verdict").className = `badge ${count ? "checking" : standing.hard ? "bad" : "good"}`;
  }

  showStanding() {
    const { rules, goals } = this.store.standing;
    byId("goals").replaceChildren(...goals.map(([name, value]) => element("span", {}, `${name} `, element("strong", {}, value))));
    const lacking = rules.flatMap((rule) => rule.breaches.filter((breach) => breach[4]).map((breach) => [...breach, rule.hard]));
    const needed = new Set(lacking.filter((breach) => breach[5]).map((breach) => `${breach[2]} ${breach[4]}`));
    const posts = lacking.filter((breach) => breach[5] || !needed.has(`${breach[2]} ${breach[4]}`));
    byId("open").hidden = !posts.length;
    this.#refill("open", this.#some("open", posts, MOST_OPEN_POSTS, (breach) => this.#openPost(breach)));
    const none = element("p", { class: "quiet" }, gettext("No rule is broken."));
    const known = this.#drawn;
    const looks = rules.map((rule) => JSON.stringify([rule, this.#listed.get(rule.sentence)]));
    this.#drawn = new Map(looks.map((look, place) => [look, known.get(look) ?? this.#rule(rules[place])]));
    this.#refill("broken", rules.length ? [...this.#drawn.values()] : [none]);
  }

  showCell() {
    const { store, selection } = this;
    const [place, places] = [selection.current, selection.places];
    byId("cell").querySelector(".actions").hidden = !place;
    if (!place) {
      byId("cell-title").textContent = store.layout.columns.length ? gettext("No worker to show") : gettext("Nothing to plan");
      return byId("cell-notes").replaceChildren(store.layout.columns.length ? "" : gettext("There is no demand on this plan’s dates, so it has no periods to fill."));
    }
    const { worker, slot, when } = place;
    const here = ([, workers, first, last]) => workers.includes(worker) && first <= when.place && when.place <= last;
    const notes = store.standing.rules.flatMap((rule) =>
      rule.breaches.filter(here).slice(0, rule.hard ? 2 : 1).map(([message]) => element("p", { class: rule.hard ? "worse" : "" }, rule.sentence, element("small", {}, message))),
    );
    const wishes = (store.layout.wishes.get(cellId(worker, slot)) ?? []).map((wish) => element("p", { class: "quiet" }, wish.sentence));
    const value = store.layout.name(store.value(worker, slot), store.layout.column.get(slot)) + (store.pinned(worker, slot) ? ` · ${gettext("pinned")}` : "");
    const many = places.length > 1;
    byId("cell-title").textContent = many ? fill(gettext("{count} cells"), { count: places.length }) : store.layout.cellName(worker, slot);
    byId("cell-notes").replaceChildren(...(many ? [] : [element("p", {}, value), ...wishes]), ...notes.slice(0, 5));
    byId("why").disabled = many || place.who.outside;
    const pinned = places.every((each) => store.pinned(each.worker, each.slot));
    byId("pin")?.replaceChildren(pinned ? gettext("Unpin") : gettext("Pin"));
  }

  #openPost([message, , column, , post, needed]) {
    const onclick = () => this.actions.whoCould(this.store.layout.columns[column].key, post);
    return element("button", { class: "link", onclick }, message, element("small", {}, needed ? gettext("Needed. Who could take it?") : gettext("Wanted. Who could take it?")));
  }

  #rule({ sentence, hard, points, breaches }) {
    const cost = fill(ngettext("{points} point", "{points} points", points), { points });
    const badge = element("span", { class: `badge ${hard ? "bad" : "warn"}` }, hard ? `${gettext("Must")} · ${breaches.length}×` : cost);
    const open = this.#unfolded.get(sentence) ?? (hard && breaches.length <= 5);
    const details = element("details", { class: "broken-rule", open: open && "" }, element("summary", {}, badge, sentence));
    const link = ([message, [worker], first, last]) => element("button", { class: "link", onclick: () => this.view.reveal(worker, first, last) }, message);
    const list = () => details.children.length === 1 && details.append(...this.#some(sentence, breaches, MOST_LISTED, link));
    if (open) list();
    details.firstChild.addEventListener("click", () => {
      this.#unfolded.set(sentence, !details.open);
      list();
    });
    return details;
  }

  #some(name, items, most, draw) {
    const shown = this.#listed.get(name) ?? most;
    const onclick = () => {
      this.#listed.set(name, shown + MOST_LISTED);
      this.showStanding();
    };
    const more = element("button", { class: "link", onclick }, fill(gettext("Show more ({count})"), { count: items.length - shown }));
    return [...items.slice(0, shown).map(draw), ...(items.length > shown ? [more] : [])];
  }

  // Someone who is tabbing through the list keeps their place in it.
  #refill(id, children) {
    const box = byId(id).lastElementChild;
    const stops = () => [...box.querySelectorAll("button, summary")];
    const place = stops().indexOf(document.activeElement);
    // Those that are in place already are left there, which saves laying them out again.
    [...box.children].filter((child) => !children.includes(child)).forEach((child) => child.remove());
    children.forEach((child, index) => box.children[index] !== child && box.insertBefore(child, box.children[index] ?? null));
    if (place >= 0) (stops()[place] ?? stops().at(-1) ?? this.selection).focus();
  }
}

// A screen reader speaks a status again whenever it is written, even with the same words.
function say(status, words) {
  if (status.textContent !== words) status.textContent = words;
}

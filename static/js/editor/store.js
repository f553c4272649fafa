// The plan as the server has it, with the edits that are on their way laid over it.
// An edit stays in the browser's storage until the server has answered, and is sent again until it does.

import { cellId, Layout, OFF } from "./layout.js";

const POLL_MS = 3000;
const TIMEOUT_MS = 30000;
const LONGEST_WAIT_MS = 5000;

const randomKey = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return null; // It is full or forbidden. The warning on leaving the page still holds.
  }
}

export class Store extends EventTarget {
  rows = new Map();
  queue = [];
  trouble = "";
  #cells = new Map();
  #pins = new Map();
  #failures = 0;
  #busy = false;

  constructor(address, name) {
    super();
    this.address = address;
    this.prefix = `rotaweb:${name}:`;
  }

  start(state) {
    const kept = stored((storage) =>
      Object.keys(storage).filter((key) => key.startsWith(this.prefix)).map((key) => JSON.parse(storage[key])),
    );
    this.queue = (kept ?? []).sort((one, other) => one.made - other.made);
    this.#take(state);
    this.#schedule(this.queue.length ? 0 : POLL_MS);
    addEventListener("online", () => this.#schedule(0));
    document.addEventListener("visibilitychange", () => this.#schedule(0));
    addEventListener("beforeunload", (event) => this.queue.length && event.preventDefault());
  }

  value(worker, slot) {
    return this.#cells.get(cellId(worker, slot)) ?? this.rows.get(worker)?.cells[slot] ?? OFF;
  }

  pinned(worker, slot) {
    return this.#pins.get(cellId(worker, slot)) ?? this.rows.get(worker)?.pins.has(slot) ?? false;
  }

  unsaved(worker, slot) {
    return this.#cells.has(cellId(worker, slot)) || this.#pins.has(cellId(worker, slot));
  }

  // Gives the edit as it is queued, or null if it would change nothing.
  edit({ cells = [], pins = [], note = "" }) {
    const edit = {
      key: randomKey(),
      made: Math.max(Date.now(), (this.queue.at(-1)?.made ?? 0) + 1),
      note,
      cells: cells.map((cell) => ({ was: this.value(cell.worker, cell.slot), ...cell })).filter((cell) => cell.was !== cell.now),
      pins: pins.filter((pin) => pin.pinned !== this.pinned(pin.worker, pin.slot)),
    };
    if (!edit.cells.length && !edit.pins.length) return null;
    this.queue.push(edit);
    stored((storage) => storage.setItem(this.prefix + edit.key, JSON.stringify(edit)));
    this.#exchange();
    this.#layOver();
    this.#tell("change", { workers: workersIn(edit) });
    return edit;
  }

  // Resolves to whether everything is saved: at once if the server is not answering.
  async settled() {
    while (this.queue.length && !this.trouble) {
      await new Promise((done) => this.addEventListener("change", done, { once: true }));
    }
    return !this.queue.length;
  }

  #tell(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  #schedule(wait) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.#exchange(), wait);
  }

  #layOver() {
    const edits = this.queue;
    this.#cells = new Map(edits.flatMap((edit) => edit.cells.map((cell) => [cellId(cell.worker, cell.slot), cell.now])));
    this.#pins = new Map(edits.flatMap((edit) => edit.pins.map((pin) => [cellId(pin.worker, pin.slot), pin.pinned])));
  }

  async #exchange() {
    if (this.#busy) return;
    const [edit] = this.queue;
    if (!edit && document.hidden) return this.#schedule(POLL_MS);
    this.#busy = true;
    const { state, trouble = "", loggedOut = false } = await this.#send(edit);
    this.#busy = false;
    this.#failures = trouble ? this.#failures + 1 : 0;
    const recovered = this.trouble && !trouble;
    Object.assign(this, { trouble, loggedOut });
    if (state) this.#take(state, edit);
    else if (trouble || recovered) this.#tell("change", { workers: [] });
    if (trouble) this.#schedule(Math.min(LONGEST_WAIT_MS, 250 * 2 ** this.#failures));
    else if (this.queue.length) this.#exchange();
    else this.#schedule(POLL_MS);
  }

  async #send(edit) {
    const body = edit && {
      key: edit.key,
      note: edit.note,
      cells: edit.cells.map((cell) => [cell.worker, cell.slot, cell.was, cell.now]),
      pins: edit.pins.map((pin) => [pin.worker, pin.slot, pin.pinned]),
    };
    const headers = { "X-CSRFToken": csrfToken(), "Content-Type": "application/json" };
    try {
      const answer = await fetch(`${this.address}?stamp=${this.stamp}&revision=${this.revision}`, {
        ...(edit && { method: "POST", body: JSON.stringify(body), headers }),
        redirect: "manual",
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      if (answer.status === 200) return { state: await answer.json() };
      if (answer.status === 204) return {};
      if (answer.status === 404) return { trouble: gettext("This plan has been deleted.") };
      if (answer.type === "opaqueredirect" || answer.status === 403) {
        return { trouble: gettext("You are logged out."), loggedOut: true };
      }
    } catch {
      // Told below, like any other failure.
    }
    return { trouble: gettext("The server is not answering. Trying again…") };
  }

  #take(state, edit) {
    const theirs = [];
    if (state.layout) this.layout = new Layout(state.layout);
    for (const { worker, cells, pins } of state.rows) {
      for (const slot of this.rows.has(worker) ? Object.keys({ ...cells, ...this.rows.get(worker).cells }) : []) {
        if (!this.unsaved(worker, slot) && this.value(worker, slot) !== (cells[slot] ?? OFF)) theirs.push([worker, slot]);
      }
      this.rows.set(worker, { cells, pins: new Set(pins) });
    }
    if (edit) {
      this.queue.shift();
      stored((storage) => storage.removeItem(this.prefix + edit.key));
    }
    this.#layOver();
    Object.assign(this, { stamp: state.stamp, revision: state.revision, standing: state.standing });
    const workers = [...state.rows.map((row) => row.worker), ...(edit ? workersIn(edit) : [])];
    this.#tell("change", { workers, theirs, judged: true, laidOut: Boolean(state.layout) });
    if (state.refusal) this.#tell("refused", { edit, ...state.refusal });
  }
}

const workersIn = (edit) => [...new Set([...edit.cells, ...edit.pins].map((each) => each.worker))];

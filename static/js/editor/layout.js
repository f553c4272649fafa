// A plan's workers, columns and posts, and what the codes that people type stand for.

export const OFF = "";
const OFF_WORDS = ["", "-", "–", "—", "off", "rest"];
const LEAVE_WORDS = ["leave", "al", "a.l.", "holiday", "vacation", "absent", "sick"];

export const cellId = (worker, slot) => `${worker}|${slot}`;

export function plain(text) {
  const western = text.replace(/[٠-٩۰-۹]/g, (digit) => digit.charCodeAt(0) % 16);
  return western.normalize("NFKC").toLowerCase().replace(/[\s/'’‘`\u200b-\u200f\ufeff]+/g, "");
}

export class Layout {
  constructor(data) {
    Object.assign(this, data);
    const index = (list, key) => new Map(list.map((each, place) => [each[key], Object.assign(each, { place })]));
    this.worker = index(this.workers, "id");
    this.column = index(this.columns, "key");
    this.post = index(this.posts, "key");
    this.job = index(this.jobs, "id");
    this.shift = index(this.shifts, "id");
    this.posts.forEach((post) => this.#spell(post));
    this.wishes = new Map();
    for (const request of this.requests) {
      for (const worker of request.workers) {
        for (const place of request.columns) {
          const id = cellId(worker, this.columns[place].key);
          this.wishes.set(id, [...(this.wishes.get(id) ?? []), request]);
        }
      }
    }
  }

  #spell(post) {
    const [job, shift] = [this.job.get(post.job), this.shift.get(post.shift)];
    const jobs = [job.id, job.name, post.code.split(" ").at(-1)];
    const shifts = [shift.short, shift.id, shift.name];
    const both = shifts.flatMap((one) => jobs.map((other) => one + other));
    const [own, half] = this.kind === "days" ? [this.jobs.length > 1 ? both : shifts, shifts] : [jobs, []];
    // From the surest spelling to the vaguest.
    post.spellings = [[post.code, post.key], [post.name, ...own], half].map((words) => words.map(plain));
    post.words = [shift.name, job.name].join(" ").split(/\s+/).map(plain);
  }

  postsIn(column) {
    return this.posts.filter((post) => !column.shift || post.shift === column.shift);
  }

  held(value) {
    return value ? value.split("+").map((key) => this.post.get(key) ?? { key, name: key, code: key, chip: ["?"] }).sort((one, other) => one.turn - other.turn) : [];
  }

  // With a column, flexible shifts have that day's times.
  name(value, column) {
    return this.held(value).map((post) => [post.name, column?.times?.[post.shift]].filter(Boolean).join(" ")).join(" + ") || (this.kind === "periods" ? gettext("Rest") : gettext("Off"));
  }

  code(value) {
    return this.held(value).map((post) => post.code).join("+");
  }

  isLeave(text) {
    return LEAVE_WORDS.includes(plain(text)) && !this.posts.some((post) => post.spellings.flat().includes(plain(text)));
  }

  isAway(worker, slot) {
    return this.wishes.get(cellId(worker, slot))?.some((wish) => wish.whole) ?? false;
  }

  get leaveNote() {
    return gettext("Leave was entered as a plain day off. To record it, use “Leave and wishes” in the unit, or “Sick call” for an absence.");
  }

  cellName(worker, slot) {
    return `${this.worker.get(worker)?.name ?? worker}, ${this.column.get(slot)?.name ?? slot}`;
  }

  // The same work in another column, which in a rotation may belong to another shift.
  moved(value, column) {
    return column.shift ? this.held(value).map((post) => `${column.shift}/${post.job}`).join("+") : value;
  }

  // Every value that this text could mean. A shift alone keeps the cell's job, or takes the worker's only one.
  meanings(text, worker, column, now) {
    const [wanted, posts] = [plain(text), this.postsIn(column)];
    for (const level of [0, 1, 2]) {
      const found = posts.filter((post) => post.spellings[level].includes(wanted));
      if (!found.length) continue;
      const kept = found.filter((post) => post.job === this.held(now)[0]?.job);
      const able = found.filter((post) => worker.jobs.includes(post.job) && post.key in column.needs);
      return ((level === 2 && [kept, able].find((some) => some.length === 1)) || found).map((post) => post.key);
    }
    if (OFF_WORDS.includes(wanted) || LEAVE_WORDS.includes(wanted)) return [OFF];
    const parts = text.includes("+") ? text.split("+").map((part) => this.meanings(part, worker, column, OFF)) : [[]];
    return parts.every((keys) => keys.length === 1 && keys[0]) ? [parts.join("+")] : [];
  }
}

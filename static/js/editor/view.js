// Which workers and days are shown. The choice is kept in the address, so that it survives a reload.

import { byId, element, fill } from "./dom.js";
import { plain } from "./layout.js";

const MOST_CELLS = 12000; // a larger plan opens a week at a time
const MOST_COLUMNS = 45;

export class View {
  constructor(sheet, selection) {
    Object.assign(this, { sheet, selection, page: byId("page"), filter: byId("filter"), find: byId("find") });
    [this.page, this.filter].forEach((select) => select.addEventListener("change", () => this.draw()));
    this.find.addEventListener("input", () => this.draw());
    byId("earlier").addEventListener("click", () => this.turn(-1));
    byId("later").addEventListener("click", () => this.turn(1));
  }

  layOut() {
    const { columns, workers, jobs } = this.sheet.layout;
    const asked = new URLSearchParams(location.hash.slice(1));
    const option = (value, name) => element("option", { value }, name);
    const pages = [...new Set(columns.map((column) => column.page))];
    const small = columns.length * workers.length <= MOST_CELLS && columns.length <= MOST_COLUMNS;
    const today = columns.find((column) => column.day === new Date().toLocaleDateString("sv")) ?? columns[0];
    this.page.replaceChildren(option("all", gettext("Whole plan")), ...pages.map((name, place) => option(place, name)));
    this.page.value = asked.get("days") ?? (small || pages.length < 2 ? "all" : pages.indexOf(today.page));
    this.page.value ||= "all";
    byId("pages").hidden = pages.length < 2;
    const skills = [...new Set(workers.flatMap((worker) => worker.skills))].sort();
    this.filter.replaceChildren(
      option("", gettext("Everyone")),
      ...(jobs.length > 1 ? jobs : []).map((job) => option(`job:${job.id}`, fill(gettext("Job: {name}"), job))),
      ...skills.map((name) => option(`skill:${name}`, fill(gettext("Skill: {name}"), { name }))),
    );
    this.filter.value = asked.get("filter") ?? "";
    this.filter.value ||= "";
    this.filter.hidden = this.filter.length < 2;
    this.draw();
  }

  draw() {
    const { sheet, selection, page, filter } = this;
    const [focused, was] = [sheet.root.contains(document.activeElement), selection.current];
    const [, sort, id] = filter.value.match(/^(\w+):(.*)$/s) ?? [];
    const columns = sheet.layout.columns.filter((column) => page.value === "all" || column.page === page.selectedOptions[0].textContent);
    const holds = (worker) => columns.some(({ key }) => sheet.layout.held(sheet.store.value(worker.id, key)).some((post) => post.job === id));
    const fits = { job: (worker) => worker.jobs.includes(id) || holds(worker), skill: (worker) => worker.skills.includes(id) }[sort];
    const named = (worker) => plain(worker.name).includes(plain(this.find.value));
    sheet.show(sheet.layout.workers.filter((worker) => (!fits || fits(worker)) && named(worker)), columns, sort === "job" ? id : null);
    const place = { row: sheet.rowOf.get(was?.worker) ?? 0, column: Math.max(0, columns.findIndex(({ key }) => key === was?.slot)) };
    selection.select(place, place, { focus: focused });
    history.replaceState(null, "", `#${new URLSearchParams({ days: page.value, filter: filter.value })}`);
  }

  // Gives whether there was another page that way.
  turn(step) {
    const index = this.page.selectedIndex + step;
    if (index < 1 || index >= this.page.length) return false;
    this.page.selectedIndex = index;
    this.draw();
    return true;
  }

  // Selects these columns of the plan, for a worker or for everyone, and brings them into view.
  reveal(worker, first, last = first) {
    const { sheet, page } = this;
    const wanted = sheet.layout.columns[Math.min(first, sheet.layout.columns.length - 1)];
    const hidden = worker && !sheet.rowOf.has(worker);
    if (hidden) this.filter.value = this.find.value = "";
    if (!sheet.columns.includes(wanted)) page.selectedIndex = [...page.options].findIndex((each) => each.textContent === wanted.page);
    if (hidden || !sheet.columns.includes(wanted)) this.draw();
    const [column, row] = [sheet.columns.indexOf(wanted), sheet.rowOf.get(worker) ?? 0];
    const corner = { row: worker ? row : Infinity, column: column + Math.max(0, last - first) };
    this.selection.select({ row, column }, corner, { reveal: { row, column } });
  }
}

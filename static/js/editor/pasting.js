// Places a pasted table on the grid: by its names and dates where it has them, and otherwise from the selection on.

import { tableOf } from "./clipboard.js";
import { fill } from "./dom.js";
import { plain } from "./layout.js";

const MOST_CHARACTERS = 3_000_000;
const NAME_COLUMNS = 3; // a row number or a grade may stand before the name

// Gives the cells to change and notes on what was passed over or, if anything is not understood, only the faults.
export function pasted(text, selection) {
  if (text.length > MOST_CHARACTERS) return { faults: [gettext("That is more than any plan has room for.")] };
  const { layout, store } = selection.sheet;
  const [table, found] = [tableOf(text), { cells: [], faults: new Set(), notes: new Set() }];
  const counts = new Map();
  for (const { who, when, code } of byName(table, selection, found) ?? byPlace(table, selection, found)) {
    const values = layout.meanings(code, who, when, store.value(who.id, when.key));
    const names = { cell: layout.cellName(who.id, when.key), code: code.slice(0, 40), codes: values.slice(0, 4).map((value) => layout.code(value)).join(", ") };
    if (!counts.has(when)) counts.set(when, new Map());
    const now = values.length === 1 ? values[0] : neediest(values, who, when, counts.get(when), layout);
    if (now === undefined) found.faults.add(fill(values.length ? gettext("{cell}: “{code}” could be any of {codes}.") : gettext("{cell}: no post is called “{code}”."), names));
    else {
      found.cells.push({ worker: who.id, slot: when.key, now });
      counts.get(when).set(now, (counts.get(when).get(now) ?? 0) + 1);
      if (values.length > 1) found.notes.add(gettext("Where only a shift was given, a job that the worker can do was chosen. Check those."));
      if (layout.isLeave(code) && !layout.isAway(who.id, when.key)) found.notes.add(layout.leaveNote);
    }
  }
  return found.faults.size ? { faults: [...found.faults] } : { cells: found.cells, notes: [...found.notes] };
}

// Of one shift's jobs, the one that the paste has so far left furthest from its demand.
function neediest(values, who, when, counts, layout) {
  const posts = values.map((value) => layout.post.get(value));
  if (new Set(posts.map((post) => post.shift)).size !== 1 || when.shift) return undefined;
  const lacking = ({ key }) => when.needs[key][1] - (counts.get(key) ?? 0);
  return posts.filter((post) => who.jobs.includes(post.job) && post.key in when.needs).sort((one, other) => lacking(other) - lacking(one))[0]?.key;
}

function byPlace(table, selection, { faults }) {
  const { workers, columns } = selection.sheet;
  const { top, bottom, start, end } = selection.bounds;
  return tiled(table, bottom - top + 1, end - start + 1).flatMap((codes, row) =>
    codes.flatMap((code, column) => {
      const [who, when] = [workers[top + row], columns[start + column]];
      if (code && !who) faults.add(gettext("It has more rows than there are workers from here down."));
      if (code && !when) faults.add(gettext("It has more columns than are shown from here on."));
      return who && when ? [{ who, when, code }] : [];
    }),
  );
}

// A smaller block is repeated to fill a selection that it divides evenly.
function tiled(table, height, width) {
  const own = table.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (height % table.length || width % own) return table;
  return Array.from({ length: height }, (_none, row) => Array.from({ length: width }, (_no, column) => table[row % table.length][column % own] ?? ""));
}

const nameKey = (name) => name.split(/[\s,]+/).map(plain).sort().join("");

function byName(table, selection, { faults, notes }) {
  const { layout, columns } = selection.sheet;
  const codes = new Set(layout.posts.flatMap((post) => post.spellings.flat()));
  const isCode = (text) => codes.has(plain(text));
  const named = new Map();
  for (const worker of layout.workers) {
    for (const key of new Set([worker.id, worker.name].map(nameKey))) named.set(key, [...(named.get(key) ?? []), worker]);
  }
  const isName = (row, place) => row.length > place + 1 && named.has(nameKey(row[place])) && !isCode(row[place]);
  const scores = Array.from({ length: NAME_COLUMNS }, (_none, place) => table.filter((row) => isName(row, place)).length);
  const place = scores.lastIndexOf(Math.max(...scores));
  if (!scores[place]) return null;
  const first = table.findIndex((row) => isName(row, place));
  const heading = table.slice(0, first).map((row) => datedColumns(row, place, layout, faults)).findLast((days) => days.some(Boolean));
  const targets = heading ?? [...Array(place + 1), ...columns.slice(selection.bounds.start)];
  const seen = new Set();
  return table.flatMap((row, index) => {
    const [name, others] = [row[place] ?? "", row.slice(place + 1)];
    const [who, twin] = named.get(nameKey(name)) ?? [];
    const values = { name: name.slice(0, 40) };
    if (who && !twin && !seen.has(who)) seen.add(who);
    else {
      const isHeading = index < first && (!name || /^(worker|name|id|staff)$/i.test(name) || others.filter(isCode).length * 2 <= others.filter(Boolean).length);
      if (who) faults.add(fill(gettext("“{name}” is there twice, or is the name of several workers."), values));
      else if (!isHeading && others.some(isCode)) faults.add(fill(gettext("There is no worker “{name}”."), values));
      else if (!isHeading && row.some(Boolean)) notes.add(fill(gettext("The row “{name}” was left out."), { name: row.find(Boolean).slice(0, 40) }));
      return [];
    }
    return row.flatMap((code, column) => {
      if (targets[column]) return [{ who, when: targets[column], code }];
      if (column > place && isCode(code)) faults.add(heading ? gettext("It has shifts in a column that has no date.") : gettext("It has more columns than are shown from here on."));
      else if (column > place && code) notes.add(heading ? gettext("Columns without a date were left out.") : gettext("Columns after the last day were left out."));
      return [];
    });
  });
}

// The plan's column for each cell of a heading such as "8", "Mon 8", "8/3/2027" or "2027-03-08".
function datedColumns(row, place, layout, faults) {
  const numbers = row.map((text, column) => (column > place && layout.kind === "days" && !text.includes(":") && plain(text.replace(/\D+/g, ".")).match(/\d+/g)?.map(Number)) || []);
  const parts = ({ day }) => day.split("-").map(Number);
  const orders = [(y, m, d) => [d, m, y], (y, m, d) => [m, d, y], (y, m, d) => [y, m, d]];
  const fits = (own, column, order) => {
    const [year, month, day] = parts(column);
    if (own.length === 1) return own[0] === day;
    if (own.length === 2 && own[1] === year) return own[0] === day;
    return own.every((number, index) => [number, 2000 + number].includes(order(year, month, day)[index]));
  };
  const dated = numbers.filter((own) => own.length).length;
  if (dated < 2 && !numbers.some((own) => own.length === 3)) return [];
  for (const order of orders) {
    let from = 0;
    const found = numbers.map((own) => {
      const column = own.length ? layout.columns.slice(from).find((each) => fits(own, each, order)) : undefined;
      from = column ? column.place + 1 : from;
      return column;
    });
    if (found.filter(Boolean).length === dated) return found;
  }
  faults.add(gettext("The dates in its heading are not this plan’s. To paste it by position, copy it without the heading."));
  return [];
}

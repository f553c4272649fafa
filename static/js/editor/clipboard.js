// Copies and pastes cells as the tab-separated text that spreadsheets use.

import { fill } from "./dom.js";
import { plain } from "./layout.js";

const MOST_CHARACTERS = 3_000_000;
const MOST_FAULTS = 5;

export function copied(selection) {
  const { layout, store } = selection.sheet;
  return selection.block.map((row) => row.map(({ worker, slot }) => layout.code(store.value(worker, slot))).join("\t")).join("\r\n") + "\r\n";
}

export function tableOf(text) {
  const rows = [[]];
  // A spreadsheet quotes a cell that holds a line break, and ends its last row with one.
  for (const [, quoted, bare, end] of text.replace(/(\r\n|\r|\n)$/, "").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

// Gives the cells to change or, if anything can't be placed or understood, only the faults.
export function pasted(text, selection) {
  if (text.length > MOST_CHARACTERS) return { faults: [gettext("That is more than any plan has room for.")] };
  const { layout, store, workers, columns } = selection.sheet;
  const { top, bottom, start, end } = selection.bounds;
  let lines = byName(tableOf(text), layout);
  if (!lines) {
    const table = tiled(tableOf(text), bottom - top + 1, end - start + 1);
    lines = table.map((texts, index) => ({ texts, who: workers[top + index], fault: gettext("It has more rows than there are workers from here down.") }));
  }
  const [cells, faults] = [[], new Set()];
  for (const { who, texts, fault } of lines) {
    if (!who && texts.some(Boolean)) faults.add(fault);
    for (const [index, code] of who ? texts.entries() : []) {
      const when = columns[start + index];
      const found = when ? layout.meanings(code, who, when, store.value(who.id, when.key)) : [];
      if (found.length === 1) cells.push({ worker: who.id, slot: when.key, now: found[0] });
      else if (when) faults.add(unclear(layout, code, found, layout.cellName(who.id, when.key)));
      else if (code) faults.add(gettext("It has more columns than are shown from here on."));
    }
  }
  const told = [...faults].slice(0, MOST_FAULTS);
  if (faults.size > told.length) told.push(fill(gettext("…and {count} more."), { count: faults.size - told.length }));
  return faults.size ? { faults: told } : { cells };
}

function unclear(layout, code, found, cell) {
  const values = { cell, code: code.slice(0, 40), codes: found.slice(0, 4).map((value) => layout.code(value)).join(", ") };
  return fill(found.length ? gettext("{cell}: “{code}” could be any of {codes}.") : gettext("{cell}: no post is called “{code}”."), values);
}

// A smaller block is repeated to fill a selection that it divides evenly.
function tiled(table, height, width) {
  const own = Math.max(...table.slice(0, 1000).map((row) => row.length));
  if (height % table.length || width % own || table.some((row) => row.length > own)) return table;
  return Array.from({ length: height }, (_none, row) => Array.from({ length: width }, (_no, column) => table[row % table.length][column % own] ?? ""));
}

// Rows that start with workers' names go to those workers, in whatever order, and a heading above them is left out.
function byName(table, layout) {
  const isCode = (text) => layout.posts.some((post) => post.spellings.flat().includes(plain(text)));
  const names = new Map();
  for (const worker of layout.workers) {
    for (const name of new Set([worker.id, worker.name].map(plain))) names.set(name, [...(names.get(name) ?? []), worker]);
  }
  const first = table.findIndex(([name, ...texts]) => texts.length && names.has(plain(name)) && !isCode(name));
  if (first < 0) return null;
  const seen = new Set();
  return table
    .filter((row, index) => index >= first || (row[0] && row.slice(1).filter(isCode).length * 2 > row.slice(1).filter(Boolean).length && !isHeading(row)))
    .map(([name, ...texts]) => {
      const found = names.get(plain(name)) ?? [];
      const who = found.length === 1 && !seen.has(found[0]) ? found[0] : null;
      seen.add(who);
      return { who, texts, fault: fill(found.length ? gettext("“{name}” is there twice, or is the name of several workers.") : gettext("There is no worker “{name}”."), { name: name.slice(0, 40) }) };
    });
}

const isHeading = ([corner]) => ["worker", "name", "id", plain(gettext("Worker"))].includes(plain(corner));

// Cells as the tab-separated text that spreadsheets use.

export function copied(selection) {
  const { layout, store } = selection.sheet;
  return selection.block.map((row) => row.map(({ worker, slot }) => layout.code(store.value(worker, slot)) || (layout.isAway(worker, slot) ? "leave" : "")).join("\t")).join("\r\n") + "\r\n";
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

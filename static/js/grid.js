// Lets a grid of numbers behave like a spreadsheet: arrow keys, pasting a block, filling a week.

function write(input, value) {
  input.value = value.trim();
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

for (const table of document.querySelectorAll("[data-grid]")) {
  const rows = [...table.tBodies[0].rows].map((row) => [...row.querySelectorAll("input")]);
  const placeOf = (input) => {
    const row = rows.findIndex((cells) => cells.includes(input));
    return [row, rows[row]?.indexOf(input)];
  };

  table.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const [row, column] = placeOf(event.target);
    if (!step || row < 0) return;
    event.preventDefault();
    const next = rows[row + step]?.[column];
    next?.focus();
    next?.select();
  });

  table.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
    const [row, column] = placeOf(event.target);
    if (row < 0 || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).map((line) => line.split("\t"));
    if (block.some((values, down) => !rows[row + down]?.[column + values.length - 1])) {
      alert(table.dataset.grid);
      return;
    }
    block.forEach((values, down) => values.forEach((value, across) => write(rows[row + down][column + across], value)));
  });

  table.addEventListener("click", ({ target }) => {
    if (!target.dataset.fill) return;
    const [first, ...rest] = target.closest("tr").querySelectorAll("input");
    rest.slice(0, target.dataset.fill - 1).forEach((input) => write(input, first.value));
  });
}

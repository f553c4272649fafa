// The keyboard, as in a spreadsheet.

import { copied } from "./clipboard.js";

const FAR = 1e6;
const PAGE = 12;

export function followKeys(sheet, selection, view, actions) {
  const forward = document.dir === "rtl" ? -1 : 1;
  const steps = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -forward],
    ArrowRight: [0, forward],
    PageUp: [-PAGE, 0],
    PageDown: [PAGE, 0],
    Home: [0, -FAR],
    End: [0, FAR],
  };

  // While codes are being typed, Tab steps over days off. Otherwise, or at the row's end, it leaves the grid.
  const tabs = (step) => selection.entering && sheet.columns[selection.active.column + step];

  function move(event, control) {
    const [rows, columns] = steps[event.key].map((step) => (control ? step * FAR : step));
    const { row, column } = selection.active;
    const offTheEdge = Math.abs(columns) === 1 && !event.shiftKey && !sheet.columns[column + columns];
    if (offTheEdge && view.page.value !== "all" && view.turn(columns)) selection.select({ row, column: -columns * FAR });
    else selection.move(control && Math.abs(columns) > FAR ? columns : rows, columns, event.shiftKey);
  }

  sheet.root.addEventListener("keydown", (event) => {
    const { key } = event;
    const control = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const plain = { Delete: actions.clear, Backspace: actions.clear, Enter: actions.pick, F2: actions.pick, "*": actions.pin, "?": actions.why, "=": actions.lift, Escape: actions.drop };
    if (selection.empty) return;
    if (key in steps && !event.altKey) move(event, control);
    else if (key === "Tab" && tabs(event.shiftKey ? -1 : 1)) selection.move(0, event.shiftKey ? -1 : 1);
    else if (key === " " && control) selection.wholeColumns();
    else if (key === " ") event.shiftKey ? selection.wholeRows() : actions.pick();
    else if (control && letter(event) === "a") selection.wholeRows(0, FAR);
    else if (control) return;
    else if (key in plain) plain[key]();
    else if ([...key].length === 1 && (!event.altKey || event.getModifierState("AltGraph"))) actions.pick(key);
    else return;
    event.preventDefault();
  });

  document.addEventListener("keydown", (event) => {
    const name = (event.ctrlKey || event.metaKey) && { z: event.shiftKey ? "redo" : "undo", y: "redo" }[letter(event)];
    if (!name || event.target.closest("input, dialog")) return;
    event.preventDefault();
    actions[name]();
  });

  const onCells = (name, handle) =>
    document.addEventListener(name, (event) => {
      if (!sheet.root.contains(document.activeElement) || selection.empty) return;
      event.preventDefault();
      handle(event.clipboardData);
    });
  onCells("copy", (data) => data.setData("text/plain", copied(selection)));
  onCells("cut", (data) => {
    data.setData("text/plain", copied(selection));
    actions.clear();
  });
  onCells("paste", (data) => data.types.includes("text/plain") && actions.paste(data.getData("text/plain")));
}

// On a keyboard with another alphabet, shortcuts go by the key's place.
const letter = ({ key, code }) => (/^[a-z]$/i.test(key) ? key : code.replace("Key", "")).toLowerCase();

// The mouse: a click selects, dragging work moves or swaps it, and dragging from an empty cell selects a range.

import { chip } from "./dom.js";

const SLACK = 5; // pixels before a press becomes a drag
const EDGE = 60;

export function followPointer(sheet, selection, actions) {
  const { root } = sheet;
  let drag = null;

  function placeOf(target) {
    const [row, cell] = [target?.closest("[data-row]"), target?.closest("[data-column]")];
    return { row: row ? Number(row.dataset.row) : null, column: cell ? Number(cell.dataset.column) : null };
  }
  const isCell = ({ row, column }) => row !== null && column !== null;

  function finish() {
    drag?.ghost?.remove();
    drag?.target?.element.classList.remove("target");
    root.classList.remove("dragging");
    drag = null;
  }

  root.addEventListener("mousedown", (event) => {
    const [place, cover] = [placeOf(event.target), event.target.closest("[data-cover]")];
    if (event.button || selection.empty || event.target === root) return;
    event.preventDefault();
    if (cover?.lacking) actions.whoCould(sheet.columns[cover.dataset.cover].key, cover.lacking);
    else if (isCell(place)) {
      const from = selection.at(place);
      const was = sheet.store.value(from.worker, from.slot);
      selection.select(event.shiftKey ? selection.active : place, place, { reveal: null });
      drag = { x: event.clientX, y: event.clientY, from: !event.shiftKey && !sheet.layout.frozen && was ? { ...from, was } : null };
    } else if (event.target.closest(".workers .name")) selection.wholeRows(event.shiftKey ? selection.active.row : place.row, place.row);
    else if (place.column !== null) selection.wholeColumns(event.shiftKey ? selection.active.column : place.column, place.column);
  });

  document.addEventListener("mousemove", (event) => {
    if (!drag || (!drag.moved && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < SLACK)) return;
    drag.moved = true;
    const [place, box] = [placeOf(event.target instanceof Element ? event.target : null), root.getBoundingClientRect()];
    const push = (at, low, high) => (at < low + EDGE / 2 ? -12 : at > high - EDGE ? 12 : 0);
    if (!isCell(place)) root.scrollBy(push(event.clientX, box.left + 100, box.right - 120), push(event.clientY, box.top + 10, box.bottom - 20));
    if (!drag.from) return isCell(place) && selection.select(selection.active, place, { reveal: null });
    const [post] = sheet.layout.held(drag.from.was);
    drag.ghost ??= document.body.appendChild(chip(`${post.colour} ghost`, sheet.layout.name(drag.from.was)));
    Object.assign(drag.ghost.style, { left: `${event.clientX + 12}px`, top: `${event.clientY + 12}px` });
    root.classList.add("dragging");
    drag.target?.element.classList.remove("target");
    drag.target = isCell(place) ? { ...selection.at(place), place } : null;
    drag.target?.element.classList.add("target");
  });

  document.addEventListener("mouseup", (event) => {
    const { from, target } = drag ?? {};
    finish();
    if (target && target.element !== from.element) {
      actions.swap(from, target, event.ctrlKey || event.altKey);
      selection.select(target.place, target.place, { reveal: null });
    }
  });
  root.addEventListener("dblclick", ({ target }) => isCell(placeOf(target)) && actions.pick());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && finish());
}

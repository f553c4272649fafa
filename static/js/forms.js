// Small helps for forms. Each is switched on by a data attribute.

function showChoices(picker) {
  const ticked = [...picker.querySelectorAll(":checked")].map((box) => box.parentElement.textContent.trim());
  const shown = ticked.length > 4 ? `${ticked.slice(0, 3).join(", ")} +${ticked.length - 3}` : ticked.join(", ");
  picker.querySelector("summary").textContent = shown || picker.dataset.empty;
}

function tickAll(head) {
  const rows = head.scope === "row" ? null : [...head.closest("table").tBodies[0].rows];
  const cells = rows?.map((row) => row.cells[head.cellIndex]) ?? [...head.parentElement.cells].slice(1);
  const boxes = cells.map((cell) => cell.querySelector("input"));
  const ticked = !boxes.every((box) => box.checked);
  boxes.forEach((box) => (box.checked = ticked));
  head.dispatchEvent(new Event("input", { bubbles: true }));
}

function closePickers(except) {
  for (const picker of document.querySelectorAll(".picker[open]")) {
    if (!picker.contains(except)) picker.open = false;
  }
}

document.querySelectorAll("[data-picker]").forEach(showChoices);
document.querySelector("[aria-invalid='true']")?.focus();

const zones = document.querySelector("[data-guess-zone] [name='time_zone']");
const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && (!zones.options || [...zones.options].some((option) => option.value === ownZone))) zones.value = ownZone;

document.addEventListener("change", ({ target }) => {
  const picker = target.closest("[data-picker]");
  if (picker) showChoices(picker);
  if (target.matches("[data-submit]")) target.form.requestSubmit();
});
document.addEventListener("click", ({ target }) => {
  closePickers(target);
  if (target.matches("[data-select]")) target.select();
  if (target.matches("[data-print]")) print();
  if (target.matches("[data-ticks] th button")) tickAll(target.closest("th"));
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && closePickers(null));
document.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("[data-no-enter]") && event.preventDefault());

document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-search]")) return;
  for (const label of target.parentElement.querySelectorAll("label")) {
    label.hidden = !label.textContent.toLowerCase().includes(target.value.trim().toLowerCase());
  }
});
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  for (const notice of document.querySelectorAll("[data-offline]")) notice.hidden = Boolean(detail.successful);
});

// A form that came back refused holds unsaved work too.
let unsaved = Boolean(document.querySelector("[data-guard] :is(.notice.bad, .errorlist)"));
document.addEventListener("input", ({ target }) => (unsaved ||= Boolean(target.closest("[data-guard]"))));
document.addEventListener("submit", ({ target }) => (unsaved &&= !target.matches("[data-guard]")));
document.addEventListener("click", ({ target }) => (unsaved &&= !target.closest(".buttons a")));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

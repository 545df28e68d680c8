// Makes the fields of a table one stop for Tab, and moves among them with the arrow keys.

/** @param {Element} parent @returns {HTMLInputElement[]} */
const fieldsOf = (parent) => [.../** @type {NodeListOf<HTMLInputElement>} */ (
  parent.querySelectorAll("input.value"))];

/** @type {Record<string, number | undefined>} */
const rowSteps = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

/** @param {HTMLElement} grid @param {HTMLInputElement} from @param {string} key */
function neighbour(grid, from, key) {
  const rows = [...grid.querySelectorAll("tr")].map(fieldsOf).filter((row) => row.length > 0);
  const row = rows.findIndex((fields) => fields.includes(from));
  const column = rows[row].indexOf(from);
  const step = rowSteps[key];
  if (step) return rows[Math.max(0, Math.min(rows.length - 1, row + step))][column];
  // During an edit, left and right belong to the caret.
  if (from.dataset.state === "edited" || from.dataset.state === "refused") return undefined;
  return rows[row][column + (key === "ArrowLeft" ? -1 : 1)];
}

/**
 * @param {HTMLElement} grid
 * @returns {() => void} to call when fields may have come or gone
 */
export function gridKeys(grid) {
  /** @type {HTMLInputElement | undefined} */
  let stop;
  /** @param {HTMLInputElement | undefined} field */
  function moveStop(field) {
    if (stop) stop.tabIndex = -1;
    stop = field;
    if (stop) stop.tabIndex = 0;
  }

  grid.tabIndex = -1;
  grid.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLInputElement) moveStop(target);
  });
  grid.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!(target instanceof HTMLInputElement) || event.altKey || event.shiftKey) return;
    if (!(key in rowSteps || key === "ArrowLeft" || key === "ArrowRight")) return;
    const next = neighbour(grid, target, key);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  return () => {
    if (!stop?.isConnected) moveStop(fieldsOf(grid)[0]);
  };
}

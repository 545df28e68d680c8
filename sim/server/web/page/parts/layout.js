// The pieces that the views are made of.
import { h, list, setText } from "./dom.js";

/** @param {string} title @param {string} about @param {...Node} tools */
export const heading = (title, about, ...tools) =>
  h("div", { class: "heading" },
    h("div", {}, h("h1", {}, title), h("p", { class: "quiet" }, about)),
    h("div", { class: "tools" }, ...tools));

/** @param {string} title @param {...Node} content */
export const card = (title, ...content) =>
  h("section", { class: "card" }, h("h2", {}, title), ...content);

/** @typedef {[title: string, style?: string]} Column */

/** @param {Column[]} columns */
export const headRow = (columns) =>
  h("tr", {}, ...columns.map(([title, style]) => h("th", { scope: "col", class: style ?? "" }, title)));

/**
 * A table that scrolls under its head, and says so when it has no rows.
 * @template Item
 * @param {{label: string, columns: Column[], empty: string}} shape
 * @param {(item: Item) => Shower<Item>} makeRow
 * @param {(item: Item, index: number) => unknown} [keyOf]
 * @returns {Shower<Item[]>}
 */
export function table({ label, columns, empty }, makeRow, keyOf) {
  const body = h("tbody");
  const nothing = h("p", { class: "empty", hidden: "" }, empty);
  const showRows = list(body, makeRow, keyOf);
  return {
    element: h("div", { class: "sheet", role: "region", "aria-label": label, tabindex: "0" },
      h("table", {}, h("thead", {}, headRow(columns)), body), nothing),
    show(items) {
      showRows(items);
      nothing.hidden = items.length > 0;
    },
  };
}

/**
 * Makes rows of plain text.
 * @template Item
 * @param {Column[]} columns
 * @param {(item: Item) => string[]} textsOf
 * @returns {() => Shower<Item>}
 */
export const textRow = (columns, textsOf) => () => {
  const cells = columns.map(([, style]) => h("td", { class: style ?? "" }));
  return {
    element: h("tr", {}, ...cells),
    show: (item) => textsOf(item).forEach((text, index) => setText(cells[index], text)),
  };
};

/** @typedef {{text: string, tone: "good" | "warn" | "bad" | "plain"}} Chip */

/** Small labels, each with the colour of its tone. @returns {Shower<Chip[]>} */
export function chips() {
  const element = h("span", { class: "chips" });
  /** @returns {Shower<Chip>} */
  const chip = () => {
    const label = h("span");
    return {
      element: label,
      show({ text, tone }) {
        setText(label, text);
        if (label.className !== `chip ${tone}`) label.className = `chip ${tone}`;
      },
    };
  };
  return { element, show: list(element, chip) };
}

/** A search field, and a test of whether any of some texts has what is in it.
 * @param {() => void} changed */
export function textFilter(changed) {
  const input = h("input", { type: "search", placeholder: "Filter", "aria-label": "Filter" });
  input.addEventListener("input", changed);
  return {
    element: input,
    /** @param {...string} texts */
    passes: (...texts) => texts.join("\n").toLowerCase().includes(input.value.trim().toLowerCase()),
  };
}

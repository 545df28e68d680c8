// Builds and updates elements. Text only ever becomes text nodes, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {...(Node | string)} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** An element of index.html. @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** Leaves the same text alone, and with it what the user has selected.
 * @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} text @param {() => unknown} action @param {Record<string, string>} [attributes] */
export function button(text, action, attributes = {}) {
  const element = h("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} label @param {boolean} checked @param {() => void} changed */
export function checkbox(label, checked, changed) {
  const input = h("input", { type: "checkbox" });
  input.checked = checked;
  input.addEventListener("change", changed);
  return { input, element: h("label", {}, input, label) };
}

/**
 * Keeps one child of `parent` for each item. A child stays for as long as its key does, so focus,
 * edits and selections outlast a refresh.
 * @template Item
 * @param {HTMLElement} parent
 * @param {(item: Item) => Shower<Item>} make
 * @param {(item: Item, index: number) => unknown} [keyOf]
 * @returns {(items: Item[]) => void}
 */
export function list(parent, make, keyOf = (_, index) => index) {
  /** @type {Map<unknown, Shower<Item>>} */
  let children = new Map();
  return (items) => {
    const before = children;
    children = new Map();
    items.forEach((item, index) => {
      const key = keyOf(item, index);
      const child = before.get(key) ?? make(item);
      children.set(key, child);
      child.show(item);
    });
    for (const [key, child] of before) if (!children.has(key)) child.element.remove();
    let next = parent.firstChild;
    for (const { element } of children.values()) {
      if (element === next) next = element.nextSibling;
      else parent.insertBefore(element, next);
    }
  };
}

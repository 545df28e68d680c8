// The links to views and devices. The address holds the choice, as "#view=trends&device=oven".
import { h, list, setText } from "../parts/dom.js";

export function place() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { view: fields.get("view"), device: fields.get("device") };
}

/**
 * @typedef {object} Link
 * @property {string} text
 * @property {{view: string, device: string}} to
 * @property {boolean} current
 * @property {string | number} badge nothing is shown for 0
 * @property {string} [hint]
 */

/** @returns {Shower<Link>} */
function link() {
  const label = h("span");
  const badge = h("span", { class: "badge" });
  const element = h("a", {}, label, badge);
  return {
    element,
    show({ text, to, current, badge: count, hint }) {
      setText(label, text);
      setText(badge, count ? String(count) : "");
      element.href = `#${new URLSearchParams(to)}`;
      element.title = hint ?? "";
      element.setAttribute("aria-current", String(current));
    },
  };
}

/**
 * @param {HTMLElement} parent
 * @param {import("../views/index.js").Entry[]} views
 * @returns {(summary: Summary, view: string, device: string) => void}
 */
export function navigation(parent, views) {
  /** @param {string} title */
  const group = (title) => {
    const links = h("div");
    parent.append(h("section", { "aria-label": title }, h("h2", {}, title), links));
    return list(links, link);
  };
  const showOwn = group("Controller");
  const showShared = group("Twin");
  const showDevices = group("Devices");

  return (summary, view, device) => {
    /** @param {boolean} shared */
    const viewLinks = (shared) =>
      views.filter((entry) => Boolean(entry.shared) === shared).map((entry) => ({
        text: entry.title,
        to: { view: entry.name, device },
        current: entry.name === view,
        badge: entry.count?.(summary) ?? 0,
      }));
    showOwn(viewLinks(false));
    showShared(viewLinks(true));
    const onShared = views.some((entry) => entry.name === view && entry.shared);
    showDevices(summary.devices.map((other) => ({
      text: other.name,
      to: { view: onShared ? views[0].name : view, device: other.name },
      current: other.name === device,
      badge: other.powered ? other.zones_in_alarm : "off",
      hint: `${other.name}: ${other.title}, ${other.zones_in_alarm} of ${other.zones} zones in alarm`,
    })));
  };
}

// What clients have done wrong.
import { h } from "../../parts/dom.js";
import { heading, table, textRow } from "../../parts/layout.js";
import { get } from "../../shell/api.js";

/** @type {import("../../parts/layout.js").Column[]} */
const columns = [["Kind", "strong"], ["Endpoint"], ["Count", "number"], ["Latest case", "rest"]];

/** @returns {View} */
export function findings() {
  const sheet = table({ label: "Findings", columns, empty: "No client has done anything wrong." },
    textRow(columns, (/** @type {Finding} */ { kind, endpoint, count, message }) =>
      [kind, endpoint, String(count), message]));
  return {
    element: h("div", { class: "view" },
      heading("Findings", "Clients' mistakes, about which a real controller would keep silent."),
      sheet.element),
    refresh: async () => sheet.show(await get("findings")),
  };
}

// The plant's process inputs, which the user can set.
import { h } from "../../parts/dom.js";
import { heading, table } from "../../parts/layout.js";
import { valueInput } from "../../parts/value_input.js";
import { get, set } from "../../shell/api.js";

/** @returns {Shower<ProcessSummary>} */
function row() {
  const [title, range] = [h("td", { class: "strong" }), h("td", {})];
  const level = valueInput("Level", (value) => set(`process/${title.textContent}`, value));
  level.element.tabIndex = 0;
  return {
    element: h("tr", {}, title, h("td", { class: "number" }, level.element), range),
    show({ name, value, max }) {
      title.textContent = name;
      level.element.setAttribute("aria-label", name);
      level.show(String(value));
      range.textContent = `0 to ${max}`;
    },
  };
}

/** @returns {View} */
export function process() {
  const sheet = table({
    label: "Process inputs",
    columns: [["Input"], ["Level", "number"], ["Range", "rest"]],
    empty: "This plant has no process inputs. The presets mould and extrusion-line have.",
  }, row);
  return {
    element: h("div", { class: "view" },
      heading("Process", "What production does to the zones: shots, a screw, fans and doors."),
      sheet.element),
    refresh: async () => sheet.show((await get("summary")).process ?? []),
  };
}

// The faults that are in force, and the means to begin and end them.
import { button, h } from "../../parts/dom.js";
import { clockTime } from "../../parts/format.js";
import { card, heading, table, textRow } from "../../parts/layout.js";
import { get, play } from "../../shell/api.js";
import { attempt } from "../../shell/notice.js";
import { faultForm } from "./fault_form.js";

/** @type {import("../../parts/layout.js").Column[]} */
const columns = [["Fault", "strong"], ["At"], ["Ends"], ["Settings", "rest"]];

const describedRow = textRow(columns, (/** @type {Fault} */ { fault, at, until_s, settings }) => [
  fault, at, until_s === null ? "when cleared" : `at ${clockTime(until_s, 1)}`,
  Object.entries(settings).map((setting) => setting.join(" ")).join(", "),
]);

/** @param {Scene} scene @returns {Promise<View>} */
export async function faults({ device }) {
  const form = faultForm(await get("fault-kinds"), device);

  /** @param {Fault} first */
  function row({ fault, at }) {
    const described = describedRow();
    const clear = button("Clear", () => {
      // The button is about to go, and the focus must not go with it.
      sheet.element.focus();
      attempt(() => play({ clear: fault, at }));
    }, { class: "small", "aria-label": `Clear ${fault} at ${at}` });
    described.element.append(h("td", {}, clear));
    return described;
  }
  const sheet = table({ label: "Faults in force", columns: [...columns, [""]], empty: "No fault is in force." },
    row, ({ fault, at }) => `${fault} ${at}`);

  return {
    element: h("div", { class: "view" },
      heading("Faults", "A fault changes the plant, a signal or a line. The controller has to notice it.",
        button("Clear all", () => attempt(() => play({ clear: "all" })))),
      card("Inject a fault", form), sheet.element),
    refresh: async () => sheet.show(await get("faults")),
  };
}

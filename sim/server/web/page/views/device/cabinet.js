// What surrounds the zones: the alarm contacts, the modules on the rail, and the mains.
import { h } from "../../parts/dom.js";
import { fixed } from "../../parts/format.js";
import { chips } from "../../parts/layout.js";

/** @typedef {import("../../parts/layout.js").Chip} Chip */

/** @param {[string, boolean]} contact @returns {Chip} */
function contactChip([name, closed]) {
  // Which way an Elotech relay goes on an alarm is a parameter; the others open.
  const tone = /^a\d$/.test(name) ? "plain" : closed ? "good" : "bad";
  return { text: `${name.toUpperCase().replace("_RELAY", " relay")} ${closed ? "closed" : "open"}`, tone };
}

/** @param {DeviceState["modules"][0]} module @returns {Chip} */
const moduleChip = ({ name, state }) =>
  state === "ok" ? { text: name, tone: "good" } : { text: `${name} ${state.replace("_", " ")}`, tone: "bad" };

/** @param {Record<string, number>} mains @returns {Chip[]} */
function mainsChips(mains) {
  /** @type {Chip[]} */
  const phases = [1, 2, 3].map((phase) => {
    const voltage_v = mains[`mains/l${phase}/voltage_v`];
    return { text: `L${phase} ${fixed(voltage_v, 0)} V`, tone: voltage_v > 0 ? "plain" : "bad" };
  });
  // The power of the moment would only flicker with the heaters' pulses.
  return [...phases, { text: `${mains["mains/frequency_hz"]} Hz`, tone: "plain" },
    { text: `${fixed(mains["mains/energy_j"] / 3.6e6, 2)} kWh used`, tone: "plain" }];
}

export function cabinet() {
  const lines = ["Contacts", "Modules", "Mains"].map((title) => {
    const content = chips();
    return { content, element: h("div", {}, h("dt", {}, title), h("dd", {}, content.element)) };
  });
  return {
    element: h("dl", { class: "card cabinet" }, ...lines.map(({ element }) => element)),
    /** @param {DeviceState} state @param {Record<string, number>} mains */
    show({ contacts, modules }, mains) {
      const all = [Object.entries(contacts).map(contactChip), modules.map(moduleChip), mainsChips(mains)];
      lines.forEach(({ content, element }, index) => {
        content.show(all[index]);
        element.hidden = all[index].length === 0;
      });
    },
  };
}

// The zones' process values, with setpoints that can be changed.
import { h, setText } from "../../parts/dom.js";
import { fixed } from "../../parts/format.js";
import { gridKeys } from "../../parts/grid_keys.js";
import { chips, table } from "../../parts/layout.js";
import { valueInput } from "../../parts/value_input.js";
import { set } from "../../shell/api.js";
import { zoneState } from "./zone_state.js";

/** @typedef {{zone: Zone, powered: boolean, chosen: boolean}} Row */

/** @type {import("../../parts/layout.js").Column[]} */
const columns = [["Zone", "number"], ["Setpoint °C", "number"], ["Measured °C", "number"],
  ["True °C", "number"], ["Output %", "number"], ["Current A", "number"], ["Mode"], ["State", "rest"]];

/**
 * @param {DeviceSummary} device @param {number} number @param {(zone: number) => void} choose
 * @returns {Shower<Row>}
 */
function zoneRow(device, number, choose) {
  const setpoint = valueInput(`Setpoint of zone ${number}`,
    (value) => set(`${device.name}/zone/${number}/setpoint_c`, value));
  const [measured, truth, output, current] = ["number strong", "number quiet", "number bar", "number"]
    .map((style) => h("td", { class: style }));
  const mode = h("td");
  const state = chips();
  const element = h("tr", { "data-zone": String(number) },
    h("th", { scope: "row", class: "number" }, String(number)),
    h("td", { class: "number field-cell" }, setpoint.element),
    measured, truth, output, current, mode, h("td", {}, state.element));
  for (const event of ["click", "focusin"]) element.addEventListener(event, () => choose(number));
  return {
    element,
    show({ zone, powered, chosen }) {
      element.classList.toggle("chosen", chosen);
      setpoint.show(fixed(zone.main_setpoint_c));
      setText(measured, fixed(zone.actual_c));
      setText(truth, fixed(zone.true_c));
      setText(output, fixed(powered ? zone.output_pct : null, 0));
      output.style.setProperty("--share", String(powered ? Math.abs(zone.output_pct) / 100 : 0));
      output.classList.toggle("cooling", zone.output_pct < 0);
      setText(current, fixed(powered ? zone.current_a : null));
      setText(mode, zone.mode);
      state.show(zoneState(zone, powered));
    },
  };
}

/** @param {DeviceSummary} device @param {(zone: number) => void} choose */
export function zoneTable(device, choose) {
  const { element, show } = table({ label: "Zones", columns, empty: "No zone is in alarm." },
    (/** @type {Row} */ { zone }) => zoneRow(device, zone.zone, choose), ({ zone }) => zone.zone);
  const keepTabStop = gridKeys(element);
  /** @param {number} zone */
  const rowOf = (zone) => element.querySelector(`[data-zone="${zone}"]`);
  return {
    element,
    /** @param {DeviceState} state @param {number} chosen @param {boolean} onlyAlarms */
    show({ zones, powered }, chosen, onlyAlarms) {
      // A row that is being worked in stays when its alarm ends.
      show(zones
        .filter(({ zone, alarms }) => !onlyAlarms || alarms.length > 0 || rowOf(zone)?.matches(":focus-within"))
        .map((zone) => ({ zone, powered, chosen: zone.zone === chosen })));
      keepTabStop();
    },
    /** @param {number} zone */
    reveal: (zone) => rowOf(zone)?.scrollIntoView({ block: "center" }),
  };
}

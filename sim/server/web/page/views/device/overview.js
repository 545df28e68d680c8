// A device at a glance: its zones, the trend of one of them, and its cabinet.
import { checkbox, h, setText } from "../../parts/dom.js";
import { counted } from "../../parts/format.js";
import { card, chips, heading } from "../../parts/layout.js";
import { trendChart } from "../../parts/trend_chart.js";
import { get, routeOf } from "../../shell/api.js";
import { pollNow } from "../../shell/poller.js";
import { cabinet } from "./cabinet.js";
import { zoneMap } from "./zone_map.js";
import { zoneTable } from "./zone_table.js";

const mostZonesAboveTrend = 10;

/** @param {DeviceState} state @returns {import("../../parts/layout.js").Chip[]} */
function deviceChips({ powered, outputs_enabled, system_errors, zones }) {
  if (!powered) return [{ text: "No power", tone: "bad" }];
  const alarmed = zones.filter(({ alarms }) => alarms.length > 0).length;
  /** @type {import("../../parts/layout.js").Chip[]} */
  const all = [
    outputs_enabled ? { text: "Outputs enabled", tone: "good" } : { text: "Outputs disabled", tone: "warn" },
    alarmed ? { text: `${counted(alarmed, "zone")} in alarm`, tone: "bad" } : { text: "No alarm", tone: "good" },
  ];
  if (system_errors) all.push({ text: `${system_errors} in the error queue`, tone: "plain" });
  return all;
}

/** @param {number} writes @param {number | null} perDay @returns {import("../../parts/layout.js").Chip[]} */
function wearChips(writes, perDay) {
  const rate = perDay === null ? "" : `, ${perDay} per day`;
  return writes === 0 ? [] : [{ text: `${counted(writes, "EEPROM write")}${rate}`, tone: "plain" }];
}

/** @param {Scene} scene @returns {View} */
export function overview({ device }) {
  let chosen = 1;
  /** @param {number} zone */
  function choose(zone) {
    if (zone === chosen) return;
    chosen = zone;
    pollNow();
  }
  const status = chips();
  const onlyAlarms = checkbox("Only zones in alarm", false, pollNow);
  const zones = zoneTable(device, choose);
  const map = zoneMap((zone) => {
    choose(zone);
    zones.reveal(zone);
  });
  const chart = trendChart();
  const trendCard = card("", chart.element);
  trendCard.classList.add("trend");
  const around = cabinet();
  const top = heading(device.name, "", status.element, onlyAlarms.element);
  const panels = h("div", { class: "overview" },
    h("div", { class: "zones" }, map.element, zones.element), trendCard, around.element);

  return {
    element: h("div", { class: "view" }, top, panels),
    async refresh({ device: { title, address, zones: count, eeprom_writes, eeprom_writes_per_day } }) {
      chosen = Math.min(chosen, count);
      /** @type {[DeviceState, Trend, Record<string, number>]} */
      const [state, trend, mains] = await Promise.all([get(routeOf(device)),
        get(`${routeOf(device)}/trend?zones=${chosen}&span=1h`), get("values/mains")]);
      setText(top.getElementsByTagName("p")[0], `${title} · address ${address} · ${counted(count, "zone")}`);
      panels.classList.toggle("few", count <= mostZonesAboveTrend);
      status.show([...deviceChips(state), ...wearChips(eeprom_writes, eeprom_writes_per_day)]);
      map.show(state, chosen);
      zones.show(state, chosen, onlyAlarms.input.checked);
      around.show(state, mains);
      setText(trendCard.children[0], `Zone ${trend.zones[0].zone}`);
      chart.show(trend);
    },
    close: chart.close,
  };
}

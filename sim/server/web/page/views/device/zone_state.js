// A zone's state in words, and how grave it is.
import { fixed } from "../../parts/format.js";

/** @typedef {import("../../parts/layout.js").Chip} Chip */

/** @type {Record<string, string | undefined>} */
const alarmTitles = {
  lo: "LO", hi: "HI", hihi: "HIHI", dev_low: "Too cold", dev_high: "Too hot",
  sensor_break: "Sensor break", sensor_short: "Sensor short", current: "Current", ssr: "SSR",
  a1: "Alarm 1", a2: "Alarm 2",
};

/** The gravest first. @param {Zone} zone @param {boolean} powered @returns {Chip[]} */
export function zoneState(zone, powered) {
  if (!powered) return [{ text: "No power", tone: "plain" }];
  /** @type {Chip[]} */
  const all = zone.alarms.map((alarm) =>
    ({ text: alarmTitles[alarm] ?? alarm, tone: alarm.startsWith("dev_") ? "warn" : "bad" }));
  all.sort((one, other) => Number(other.tone === "bad") - Number(one.tone === "bad"));
  if (zone.tuning_failed) all.push({ text: "Tuning failed", tone: "warn" });
  if (all.length === 0) all.push({ text: "OK", tone: zone.mode === "off" ? "plain" : "good" });
  if (zone.setpoint_c !== zone.main_setpoint_c) all.push({ text: `Standby ${fixed(zone.setpoint_c)}`, tone: "plain" });
  if (zone.ramping) all.push({ text: `Ramp at ${fixed(zone.internal_setpoint_c)}`, tone: "plain" });
  return all;
}

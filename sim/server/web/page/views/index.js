// Every view, in the order of the navigation.
import { busMonitor } from "./twin/bus_monitor.js";
import { eventLog } from "./twin/event_log.js";
import { faults } from "./twin/faults.js";
import { findings } from "./twin/findings.js";
import { overview } from "./device/overview.js";
import { process } from "./twin/process.js";
import { systemParameters } from "./device/system_parameters.js";
import { trends } from "./device/trends.js";
import { zoneParameters } from "./device/zone_parameters.js";

/**
 * @typedef {object} Entry
 * @property {string} name in the address
 * @property {string} title
 * @property {(scene: Scene) => View | Promise<View>} open
 * @property {boolean} [shared] it shows the whole twin, not one device
 * @property {(summary: Summary) => number} [count] for its badge
 */

/** @type {Entry[]} */
export const views = [
  { name: "overview", title: "Overview", open: overview },
  { name: "trends", title: "Trends", open: trends },
  { name: "zone-parameters", title: "Zone parameters", open: zoneParameters },
  { name: "system-parameters", title: "System parameters", open: systemParameters },
  { name: "process", title: "Process", open: process, shared: true },
  { name: "faults", title: "Faults", open: faults, shared: true, count: (all) => all.faults },
  { name: "bus", title: "Bus monitor", open: busMonitor, shared: true },
  { name: "findings", title: "Findings", open: findings, shared: true, count: (all) => all.findings },
  { name: "events", title: "Event log", open: eventLog, shared: true },
];

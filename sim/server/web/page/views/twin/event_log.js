// The devices' events and the twin's faults, newest first.
import { h } from "../../parts/dom.js";
import { clockTime } from "../../parts/format.js";
import { heading, table, textFilter, textRow } from "../../parts/layout.js";
import { get } from "../../shell/api.js";
import { pollNow } from "../../shell/poller.js";

/** @type {import("../../parts/layout.js").Column[]} */
const columns = [["Time", "number"], ["Source"], ["Event", "rest"]];

/** @returns {View} */
export function eventLog() {
  const filter = textFilter(pollNow);
  const sheet = table({ label: "Events", columns, empty: "No event to show." },
    textRow(columns, (/** @type {LoggedEvent} */ { time_s, source, text }) =>
      [clockTime(time_s, 1), source, text]));
  return {
    element: h("div", { class: "view" },
      heading("Event log", "Alarms, changed parameters, errors and faults of all devices. The newest is first.",
        filter.element),
      sheet.element),
    async refresh() {
      /** @type {LoggedEvent[]} */
      const events = await get("events");
      sheet.show(events.filter(({ source, text }) => filter.passes(source, text)).reverse());
    },
  };
}

// A tile for each zone of a device whose table is too long to see at once.
import { h, list } from "../../parts/dom.js";
import { zoneState } from "./zone_state.js";

const mostZonesWithout = 16;

/** @param {(zone: number) => void} choose */
export function zoneMap(choose) {
  // It repeats the table, which is where keyboards and screen readers go.
  const element = h("div", { class: "zone-map", "aria-hidden": "true", hidden: "" });
  const showTiles = list(element, (/** @type {{zone: number, style: string, hint: string}} */ first) => {
    const tile = h("span", {}, String(first.zone));
    tile.addEventListener("click", () => choose(first.zone));
    return {
      element: tile,
      show({ style, hint }) {
        if (tile.className !== style) tile.className = style;
        if (tile.title !== hint) tile.title = hint;
      },
    };
  });
  return {
    element,
    /** @param {DeviceState} state @param {number} chosen */
    show({ zones, powered }, chosen) {
      element.hidden = zones.length <= mostZonesWithout;
      showTiles(zones.map((zone) => {
        const state = zoneState(zone, powered);
        return {
          zone: zone.zone,
          style: `chip ${state[0].tone}${zone.zone === chosen ? " chosen" : ""}`,
          hint: state.map(({ text }) => text).join(", "),
        };
      }));
    },
  };
}

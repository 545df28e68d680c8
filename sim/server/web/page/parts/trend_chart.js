// Temperatures above and outputs below, on one time axis, with a legend that reads the values off.
import { h, list, setText } from "./dom.js";
import { clockTime, fixed } from "./format.js";
import { plot } from "./plot.js";

/** @type {{name: Quantity, title: string, alone: string, dashes?: number[]}[]} */
export const quantities = [
  { name: "setpoint_c", title: "Setpoint", alone: "#7b8696", dashes: [7, 4] },
  { name: "actual_c", title: "Measured", alone: "#2f78c9" },
  { name: "true_c", title: "True", alone: "#d9730d", dashes: [2, 3] },
  { name: "output_pct", title: "Output", alone: "#2a9470" },
];

// One zone has a colour for each quantity; several have a colour for each zone.
const zoneColours = ["#2f78c9", "#d9730d", "#2a9470", "#cf4257", "#8a63c9", "#9a7148", "#d465b0",
  "#1aa3b8", "#8c9a1b", "#6b7889", "#5560e0", "#d6a100", "#54b04a", "#f0806c", "#a33e9c", "#6fb0e8"];

/** At least 4 K high, so that a steady zone looks steady.
 * @param {number} low @param {number} high @returns {[number, number]} */
function temperatureRange(low, high) {
  const margin = Math.max(0.06 * (high - low), 2 - (high - low) / 2);
  return [low - margin, high + margin];
}

/** @typedef {{title: string, colour: string, dashes?: number[], text: string}} Key */

/** @returns {Shower<Key>} */
function legendKey() {
  const [line, name, value] = [h("i"), h("span", { class: "quiet" }), h("b")];
  return {
    element: h("span", { class: "key" }, line, name, value),
    show({ title, colour, dashes, text }) {
      line.style.borderTop = `2px ${!dashes ? "solid" : dashes[0] > 2 ? "dashed" : "dotted"} ${colour}`;
      setText(name, title);
      setText(value, text);
    },
  };
}

export function trendChart() {
  /** @type {{trend: Trend, shown: typeof quantities} | undefined} */
  let last;
  /** @type {number | undefined} */
  let hovered_s;
  /** @type {[number, number] | undefined} */
  let zoomed;
  const on = {
    /** @param {number} [time_s] */
    hover(time_s) {
      hovered_s = time_s;
      showLegend();
    },
    /** @param {[number, number]} [window] */
    zoom(window) {
      zoomed = window;
      draw();
    },
  };
  const temperatures = plot("Temperature, °C", temperatureRange, on);
  const outputs = plot("Output, %", (low) => [low < 0 ? -108 : 0, 112], on);
  const [moment, keys] = [h("span", { class: "quiet moment" }), h("span", { class: "keys" })];
  const showKeys = list(keys, legendKey);

  function showLegend() {
    if (!last) return;
    const { trend: { time_s, zones, period_s }, shown } = last;
    const found = time_s.findIndex((time) => time >= (hovered_s ?? Infinity));
    const at = found < 0 ? time_s.length - 1 : found;
    /** @param {Trend["zones"][0]} zone @param {Quantity} name */
    const reading = (zone, name) =>
      name === "output_pct" ? `${fixed(zone[name][at], 0)} %` : fixed(zone[name][at]);
    const isMean = period_s > 1 && at < time_s.length - 1;
    setText(moment, (zoomed ? "Zoomed in. " : "") +
      `At ${clockTime(time_s[at])}${isMean ? `, mean of ${period_s} s` : ""}` +
      (zones.length > 1 ? `: ${shown.map(({ title }) => title.toLowerCase()).join(" / ")}` : ""));
    keys.classList.toggle("many", zones.length > 1);
    showKeys(zones.length === 1
      ? shown.map(({ name, title, alone, dashes }) =>
        ({ title, colour: alone, dashes, text: reading(zones[0], name) }))
      : zones.map((zone, index) => ({
        title: `Zone ${zone.zone}`,
        colour: zoneColours[index],
        text: shown.map(({ name }) => reading(zone, name)).join(" / "),
      })));
  }

  function draw() {
    if (!last) return;
    const { trend: { time_s, zones }, shown } = last;
    const [from_s, to_s] = [time_s[0], time_s[time_s.length - 1]];
    if (zoomed && (zoomed[1] <= from_s || zoomed[0] >= to_s)) zoomed = undefined;
    /** @param {boolean} output */
    const curves = (output) => zones.flatMap((zone, index) =>
      shown.filter(({ name }) => (name === "output_pct") === output).map(({ name, alone, dashes }) =>
        ({ values: zone[name], colour: zones.length === 1 ? alone : zoneColours[index], dashes })))
      // Solid curves are drawn last, so that they keep their colour where the others lie on them.
      .sort((one, other) => Number(!one.dashes) - Number(!other.dashes));
    const window = zoomed ?? [from_s, Math.max(to_s, from_s + 10)];
    temperatures.show(time_s, curves(false), window);
    outputs.show(time_s, curves(true), window);
    showLegend();
  }

  temperatures.element.classList.add("tall");
  const element = h("div", { class: "chart" }, temperatures.element, outputs.element,
    h("div", { class: "legend" }, moment, keys));
  // A redraw would wipe the band that the user is dragging.
  const isDragging = () => element.querySelector(".canvas:active") !== null;
  return {
    element,
    /** @param {Trend} trend @param {typeof quantities} [shown] */
    show(trend, shown = quantities) {
      last = { trend, shown };
      if (!isDragging()) draw();
    },
    zoomOut: () => on.zoom(),
    close: () => [temperatures, outputs].forEach((one) => one.close()),
  };
}

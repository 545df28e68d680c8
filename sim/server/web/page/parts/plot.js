// One dygraph over simulated time. dygraphs writes labels as HTML, so it gets numbers alone.
import { h } from "./dom.js";
import { clockTime } from "./format.js";

const day_s = 86400;
const tickSpacings_s = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600,
  43200, day_s, 2 * day_s, 5 * day_s, 10 * day_s];

/** @param {number} from_s @param {number} to_s @param {number} pixels */
function timeTicks(from_s, to_s, pixels) {
  const least_s = (to_s - from_s) / Math.max(1, pixels / (to_s < day_s ? 80 : 110));
  const spacing_s = tickSpacings_s.find((spacing) => spacing >= least_s) ?? Math.ceil(least_s);
  const ticks = [];
  for (let time_s = Math.ceil(from_s / spacing_s) * spacing_s; time_s <= to_s; time_s += spacing_s) {
    ticks.push({ v: time_s, label: spacing_s < day_s ? clockTime(time_s) : `${time_s / day_s} d` });
  }
  return ticks;
}

/**
 * @typedef {object} Curve
 * @property {(number | null)[]} values
 * @property {string} colour
 * @property {number[]} [dashes]
 */

/**
 * @param {string} title
 * @param {(low: number, high: number) => [number, number]} rangeOf the axis for such values
 * @param {{hover(time_s?: number): void, zoom(window?: [number, number]): void}} on
 */
export function plot(title, rangeOf, on) {
  const canvas = h("div", { class: "canvas", role: "img", "aria-label": `${title} over time` });
  const frame = h("div", { class: "plot-frame" }, canvas);
  /** @type {Dygraph | undefined} */
  let graph;
  let width_s = 0;
  const resizes = new ResizeObserver(() => graph?.resize(frame.clientWidth, frame.clientHeight));
  resizes.observe(frame);

  /** @type {import("dygraphs").dygraphs.Options} */
  const look = {
    legend: "never",
    gridLineColor: "rgb(140, 150, 165)",
    gridLineWidth: 0.25,
    axisLineColor: "rgb(140, 150, 165)",
    axisLabelFontSize: 11,
    highlightCircleSize: 3,
    rightGap: 12,
    axes: { x: { ticker: timeTicks, axisLabelWidth: 90 }, y: { axisLabelWidth: 36, pixelsPerLabel: 22 } },
    highlightCallback: (_, time_s) => on.hover(time_s),
    unhighlightCallback: () => on.hover(),
    zoomCallback(from_s, to_s) {
      if (!graph?.isZoomed("x")) on.zoom();
      // A drag up or down leaves the times as they are, and must not stop them from following.
      else if (to_s - from_s < width_s) on.zoom([from_s, to_s]);
    },
  };

  return {
    element: h("div", { class: "plot" }, h("h3", {}, title), frame),
    /** @param {number[]} times_s @param {Curve[]} curves @param {[number, number]} window */
    show(times_s, curves, window) {
      width_s = window[1] - window[0];
      // A dygraph needs a series.
      const drawn = curves.length > 0 ? curves : [{ values: [], colour: "#000" }];
      const rows = times_s.map((time_s, at) => [time_s, ...drawn.map(({ values }) => values[at] ?? null)]);
      const seen = rows.filter(([time_s]) => Number(time_s) >= window[0] && Number(time_s) <= window[1])
        .flatMap((row) => row.slice(1)).filter((value) => value !== null);
      const options = {
        labels: ["time", ...drawn.map((_, index) => `c${index}`)],
        series: Object.fromEntries(drawn.map(({ colour, dashes }, index) =>
          [`c${index}`, { color: colour, strokePattern: dashes ?? [], strokeWidth: dashes ? 1.25 : 1.75 }])),
        dateWindow: window,
        valueRange: rangeOf(seen.reduce((low, value) => Math.min(low, value), seen[0] ?? 0),
          seen.reduce((high, value) => Math.max(high, value), seen[0] ?? 0)),
      };
      const size = { width: frame.clientWidth, height: frame.clientHeight };
      if (graph) graph.updateOptions({ ...options, file: rows });
      else graph = new Dygraph(canvas, rows, { ...look, ...size, ...options });
    },
    close() {
      resizes.disconnect();
      graph?.destroy();
    },
  };
}

// The course of up to 16 zones.
import { checkbox, h, setText } from "../../parts/dom.js";
import { heading } from "../../parts/layout.js";
import { quantities, trendChart } from "../../parts/trend_chart.js";
import { Refusal, get, routeOf } from "../../shell/api.js";
import { pollNow } from "../../shell/poller.js";

const spans = [["All", ""], ["2 min", "2min"], ["10 min", "10min"], ["1 h", "1h"], ["5 h", "5h"],
  ["1 day", "1d"], ["5 days", "5d"]];

/** @param {Scene} scene @returns {View} */
export function trends({ device }) {
  const chart = trendChart();
  const zones = h("input", { id: "trend-zones", size: "12", placeholder: "1,3,5-8", autocomplete: "off" });
  zones.value = device.zones > 1 ? `1-${Math.min(device.zones, 4)}` : "1";
  let chosen = zones.value;
  zones.addEventListener("change", () => {
    chosen = zones.value.replaceAll(" ", "");
    pollNow();
  });
  const span = h("select", {}, ...spans.map(([title, value]) => new Option(title, value)));
  span.addEventListener("change", () => {
    chart.zoomOut();
    pollNow();
  });
  const boxes = quantities.map(({ title }) => checkbox(title, true, pollNow));
  const problem = h("p", { class: "bad", role: "alert" });

  return {
    element: h("div", { class: "view" },
      heading(`Trends of ${device.name}`,
        "Setpoints are dashed and true temperatures dotted. Drag to zoom; double-click to zoom out.",
        h("label", {}, "Zones", zones), h("label", {}, "Span", span), ...boxes.map(({ element }) => element)),
      h("section", { class: "card grows" }, problem, chart.element)),
    async refresh() {
      const query = `zones=${encodeURIComponent(chosen)}${span.value && `&span=${span.value}`}`;
      try {
        const trend = await get(`${routeOf(device)}/trend?${query}`);
        setText(problem, "");
        chart.show(trend, quantities.filter((_, index) => boxes[index].input.checked));
      } catch (error) {
        if (!(error instanceof Refusal) || error.status !== 400) throw error;
        setText(problem, error.message);
      }
    },
    close: chart.close,
  };
}

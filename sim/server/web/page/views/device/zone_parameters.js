// The zones' parameters: a row for each parameter, and a column for each of up to 16 zones.
import { button, h, list, setText } from "../../parts/dom.js";
import { gridKeys } from "../../parts/grid_keys.js";
import { headRow, heading } from "../../parts/layout.js";
import { get, routeOf } from "../../shell/api.js";
import { pollNow } from "../../shell/poller.js";
import { about, downloadButton, parameterCell, parametersOf, rangeOf } from "./parameters.js";

const pageSize = 16;

/** @param {Parameter} parameter */
const explain = (parameter) =>
  `${parameter.mnemonic}: ${parameter.summary} (${[rangeOf(parameter), parameter.unit,
    parameter.default === null ? "" : `default ${parameter.default}`].filter(Boolean).join(", ")})`;

/**
 * @param {DeviceSummary} device @param {Parameter[]} parameters @param {number[]} zones
 * @param {HTMLElement} hint
 * @returns {Shower<ParameterValues>}
 */
function grid(device, parameters, zones, hint) {
  const rows = parameters.map((parameter) => {
    const { mnemonic, unit, summary } = parameter;
    /** @param {number | "*"} zone @param {string} label */
    const cell = (zone, label) =>
      parameterCell(parameter, `${device.name}/zone/${zone}/${mnemonic}`, `${mnemonic} of ${label}`);
    const all = cell("*", "all zones");
    all.element.classList.add("all");
    const cells = zones.map((zone) => cell(zone, `zone ${zone}`));
    const element = h("tr", {},
      h("th", { scope: "row", title: explain(parameter) }, mnemonic),
      h("td", { class: "quiet" }, unit), all.element, ...cells.map((one) => one.element),
      h("td", { class: "quiet", title: summary }, summary));
    element.addEventListener("focusin", () => setText(hint, explain(parameter)));
    return { mnemonic, all, cells, element };
  });
  const head = headRow([["Parameter"], ["Unit"], ["All", "number all"],
    ...zones.map((zone) => /** @type {[string, string]} */ ([String(zone), "number"])), ["Meaning", "rest"]]);
  return {
    element: h("table", {}, h("thead", {}, head), h("tbody", {}, ...rows.map(({ element }) => element))),
    show(values) {
      for (const { mnemonic, all, cells } of rows) {
        const row = values.zones[mnemonic] ?? [];
        all.show(row.every((value) => value === row[0]) ? row[0] : undefined);
        cells.forEach((cell, index) => cell.show(row[zones[index] - 1]));
      }
    },
  };
}

/** @param {number} count */
const pagesOf = (count) => Array.from({ length: Math.ceil(count / pageSize) }, (_, page) =>
  Array.from({ length: Math.min(pageSize, count - page * pageSize) }, (_, at) => page * pageSize + at + 1));

/** @param {Scene} scene @returns {Promise<View>} */
export async function zoneParameters({ device }) {
  const parameters = await parametersOf(device, "zone");
  let page = 0;
  const hint = h("p", { class: "hint quiet" }, "A value in the column All is written to every zone of the device.");
  const sheet = h("div", { class: "sheet matrix", role: "region", "aria-label": "Zone parameters" });
  const keepTabStop = gridKeys(sheet);
  const showGrid = list(sheet, (/** @type {{zones: number[], values: ParameterValues}} */ { zones }) => {
    const { element, show } = grid(device, parameters, zones, hint);
    return { element, show: ({ values }) => show(values) };
  }, ({ zones }) => zones.join());

  const pager = h("span", { class: "joined", role: "group", "aria-label": "Zones" });
  const showPager = list(pager, (/** @type {number[]} */ [first]) => {
    const own = (first - 1) / pageSize;
    const element = button("", () => {
      page = own;
      pollNow();
    });
    return {
      element,
      show(zones) {
        setText(element, zones.length > 1 ? `${first}–${zones.at(-1)}` : String(first));
        element.setAttribute("aria-pressed", String(own === page));
      },
    };
  });

  return {
    element: h("div", { class: "view" },
      heading(`Zone parameters of ${device.name}`, about, pager, downloadButton(device)), sheet, hint),
    async refresh(scene) {
      const values = await get(`${routeOf(device)}/parameters`);
      const pages = pagesOf(scene.device.zones);
      page = Math.min(page, pages.length - 1);
      pager.hidden = pages.length === 1;
      showPager(pages);
      showGrid([{ zones: pages[page], values }]);
      keepTabStop();
    },
  };
}

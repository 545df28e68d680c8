// The parameters of the whole device.
import { h } from "../../parts/dom.js";
import { gridKeys } from "../../parts/grid_keys.js";
import { heading, table } from "../../parts/layout.js";
import { get, routeOf } from "../../shell/api.js";
import { about, downloadButton, parameterCell, parametersOf, rangeOf } from "./parameters.js";

/** @typedef {{parameter: Parameter, value: number | undefined}} Row */

/** @type {import("../../parts/layout.js").Column[]} */
const columns = [["Parameter"], ["Value", "number"], ["Unit"], ["Range"], ["Default", "number"],
  ["Meaning", "rest"]];

/** @param {Scene} scene @returns {Promise<View>} */
export async function systemParameters({ device }) {
  const parameters = await parametersOf(device, "device");

  /** @param {Row} first @returns {Shower<Row>} */
  function row({ parameter }) {
    const { mnemonic, unit, summary } = parameter;
    const cell = parameterCell(parameter, `${device.name}/${mnemonic}`, mnemonic);
    return {
      element: h("tr", {}, h("th", { scope: "row" }, mnemonic), cell.element, h("td", {}, unit),
        h("td", { class: "quiet" }, rangeOf(parameter)),
        h("td", { class: "number quiet" }, String(parameter.default ?? "")),
        h("td", { class: "rest" }, summary)),
      show: ({ value }) => cell.show(value),
    };
  }
  const sheet = table({ label: "System parameters", columns, empty: "This model has none." }, row);
  const keepTabStop = gridKeys(sheet.element);

  return {
    element: h("div", { class: "view" },
      heading(`System parameters of ${device.name}`, about, downloadButton(device)), sheet.element),
    async refresh() {
      /** @type {ParameterValues} */
      const values = await get(`${routeOf(device)}/parameters`);
      sheet.show(parameters.map((parameter) => ({ parameter, value: values.device[parameter.mnemonic] })));
      keepTabStop();
    },
  };
}

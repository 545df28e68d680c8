// What the two parameter tables share.
import { button, h, setText } from "../../parts/dom.js";
import { valueInput } from "../../parts/value_input.js";
import { get, getText, routeOf, set } from "../../shell/api.js";
import { attempt } from "../../shell/notice.js";

export const about = "Raw values, as on the buses. Enter writes, Escape undoes. Bold differs from the default.";

/** @param {DeviceSummary} device @param {Parameter["scope"]} scope */
export async function parametersOf(device, scope) {
  /** @type {{parameters: Parameter[]}} */
  const { parameters } = await get(`${routeOf(device)}/model`);
  return parameters.filter((parameter) => parameter.scope === scope);
}

/** @param {Parameter} parameter */
export const rangeOf = ({ min, max, access }) => (access === "r" ? "read-only" : `${min} to ${max}`);

/**
 * A table cell with a parameter's value, as a field if it can be written.
 * @param {Parameter} parameter @param {string} path @param {string} label
 * @returns {Shower<number | undefined>}
 */
export function parameterCell(parameter, path, label) {
  const field = parameter.access === "r" ? undefined : valueInput(label, (value) => set(path, value));
  const element = field
    ? h("td", { class: "number field-cell" }, field.element)
    : h("td", { class: "number quiet" });
  return {
    element,
    show(value) {
      const text = String(value ?? "");
      if (field) field.show(text);
      else setText(element, text);
      element.classList.toggle("changed", Boolean(field) && value !== (parameter.default ?? value));
    },
  };
}

/** A link would not carry the token, so the file is fetched and then saved.
 * @param {DeviceSummary} device */
export const downloadButton = (device) =>
  button("Download CSV", () => attempt(async () => {
    const text = await getText(`${routeOf(device)}/parameters.csv`);
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    h("a", { href, download: `${device.name}-parameters.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }));

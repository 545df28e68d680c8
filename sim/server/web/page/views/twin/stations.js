// The fieldbus stations, as an engineering tool would list them.
import { h } from "../../parts/dom.js";
import { table } from "../../parts/layout.js";

/** @returns {Shower<{ endpoint: string, name: string, address: string | number, state: string, signal?: boolean }>} */
function row() {
  const cells = [0, 1, 2, 3].map(() => h("td", {}));
  const lamp = h("span", { class: "signal" }, "blinks");
  return {
    element: h("tr", {}, ...cells, h("td", {}, lamp)),
    show({ endpoint, name, address, state, signal }) {
      const texts = [endpoint, name || "none", String(address || "none"), state];
      cells.forEach((cell, index) => { cell.textContent = texts[index] ?? ""; });
      lamp.hidden = !signal;
    },
  };
}

/** @returns {Shower<Summary>} */
export function stations() {
  const sheet = table({
    label: "Stations",
    columns: [["Endpoint"], ["Station"], ["Address"], ["State"], ["Signal", "rest"]],
    empty: "There is no station.",
  }, row);
  const element = h("div", { class: "stations" }, sheet.element);
  return {
    element,
    show({ endpoints }) {
      const listed = endpoints.flatMap(({ name, station, slaves }) =>
        (station ? [station] : slaves ?? []).map((one) => ({ endpoint: name, ...one })));
      element.hidden = listed.length === 0;
      sheet.show(listed);
    },
  };
}

// The fieldbus stations, as an engineering tool would list them.
import { h } from "../../parts/dom.js";
import { table } from "../../parts/layout.js";

/** @returns {Shower<EndpointSummary>} */
function row() {
  const cells = [0, 1, 2, 3].map(() => h("td", {}));
  const lamp = h("span", { class: "signal" }, "blinks");
  return {
    element: h("tr", {}, ...cells, h("td", {}, lamp)),
    show({ name, station }) {
      const texts = [name, station?.name || "none", station?.address || "none", station?.state ?? ""];
      cells.forEach((cell, index) => { cell.textContent = texts[index] ?? ""; });
      lamp.hidden = !station?.signal;
    },
  };
}

/** @returns {Shower<Summary>} */
export function stations() {
  const sheet = table({
    label: "Stations",
    columns: [["Endpoint"], ["Station name"], ["IP address"], ["State"], ["Signal", "rest"]],
    empty: "There is no station.",
  }, row);
  const element = h("div", { class: "stations" }, sheet.element);
  return {
    element,
    show({ endpoints }) {
      const listed = endpoints.filter(({ station }) => station);
      element.hidden = listed.length === 0;
      sheet.show(listed);
    },
  };
}

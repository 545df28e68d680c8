// The form that injects a fault. Its choices come from the twin's catalogue.
import { h, setText } from "../../parts/dom.js";
import { parseNumber } from "../../parts/format.js";
import { play } from "../../shell/api.js";
import { attempt } from "../../shell/notice.js";

/** @param {FaultKind[]} kinds */
function kindSelect(kinds) {
  const groups = [...new Set(kinds.map(({ strikes }) => strikes))].map((label) =>
    h("optgroup", { label },
      ...kinds.filter(({ strikes }) => strikes === label).map(({ name }) => new Option(name, name))));
  return h("select", { id: "fault-kind" }, ...groups);
}

/** @param {FaultKind} kind @param {FaultKinds["loads"]} loads */
const siteOptions = (kind, loads) => kind.sites?.map((site) => new Option(site, site)) ?? [
  ...loads.map((zone, index) => new Option(`load/${index + 1}${zone ? ` (${zone})` : ""}`, `load/${index + 1}`)),
  new Option("every load", "load/*"),
];

/** @param {FaultKind} kind @returns {(HTMLInputElement | HTMLSelectElement)[]} */
function settingFields({ settings, direction }) {
  const numbers = settings.map(({ name, min, max, default: usual }) =>
    h("input", { name, size: "8", placeholder: String(usual ?? "default"), title: `${min} to ${max}` }));
  const ways = ["request", "reply", "both"].map((way) => new Option(way, way, false, way === direction));
  return direction ? [...numbers, h("select", { name: "direction" }, ...ways)] : numbers;
}

/** @param {FaultKinds} catalogue @param {DeviceSummary} device whose places are offered first */
export function faultForm({ kinds, loads }, device) {
  const kind = kindSelect(kinds.filter(({ sites }) => sites?.length !== 0));
  const site = h("select", { id: "fault-site" });
  const duration = h("input", { size: "8", placeholder: "30s, 5min" });
  const settings = h("span", { class: "contents" });
  const summary = h("p", { class: "quiet" });
  /** @type {ReturnType<typeof settingFields>} */
  let fields = [];

  function showKind() {
    const chosen = kinds.find(({ name }) => name === kind.value) ?? kinds[0];
    const options = siteOptions(chosen, loads);
    const before = site.value;
    const own = options.find(({ value }, index) =>
      (chosen.sites ? value : loads[index])?.split("/")[0] === device.name);
    site.replaceChildren(...options);
    site.value = (options.find(({ value }) => value === before) ?? own ?? options[0]).value;
    fields = settingFields(chosen);
    settings.replaceChildren(...fields.map((field) => h("label", {}, field.name, field)));
    setText(summary, `${chosen.summary}.`);
  }

  async function inject() {
    const given = fields.filter(({ value }) => value.trim() !== "")
      .map(({ name, value }) => [name, name === "direction" ? value : parseNumber(value)]);
    await play({
      inject: kind.value,
      at: site.value,
      for: duration.value.replaceAll(" ", "") || undefined,
      ...Object.fromEntries(given),
    });
  }

  const form = h("form", {},
    h("div", { class: "fields" }, h("label", {}, "Fault", kind), h("label", {}, "At", site), settings,
      h("label", {}, "For (optional)", duration), h("button", { class: "primary" }, "Inject")),
    summary);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(inject);
  });
  kind.addEventListener("change", showKind);
  showKind();
  return form;
}

// The latest telegrams, newest first, in words and as bytes.
import { checkbox, h } from "../../parts/dom.js";
import { clockTime } from "../../parts/format.js";
import { heading, table, textFilter } from "../../parts/layout.js";
import { get } from "../../shell/api.js";
import { pollNow } from "../../shell/poller.js";
import { stations } from "./stations.js";

const mostRows = 256;
const trouble = /^(exception|NAK|refused|invalid|no reply|a damaged)|error|refused|not an image/;

/** @param {Frame} frame @returns {Shower<Frame>} */
function row(frame) {
  /** @param {string} words @param {string} bytes @param {string} style */
  const side = (words, bytes, style) =>
    h("td", { class: "telegram" }, h("div", { class: style }, words), h("code", {}, bytes));
  return {
    element: h("tr", {}, h("td", { class: "number quiet" }, String(frame.number)),
      h("td", { class: "number" }, clockTime(frame.time_s, 1)), h("td", {}, frame.endpoint),
      side(frame.request, frame.request_hex, ""),
      side(frame.reply, frame.reply_hex, trouble.test(frame.reply) ? "bad" : "")),
    // A frame never changes.
    show() {},
  };
}

/** @param {Scene} scene @returns {View} */
export function busMonitor({ summary }) {
  /** @type {Frame[]} */
  let frames = [];
  let after = 0;
  let fetchedFor = "";
  const endpoint = h("select", {}, new Option("All", ""),
    ...summary.endpoints.map(({ name, protocol }) => new Option(`${name} (${protocol})`, name)));
  endpoint.addEventListener("change", pollNow);
  const hold = checkbox("Hold", false, pollNow);
  const filter = textFilter(show);
  const stationList = stations();
  const sheet = table({
    label: "Telegrams",
    columns: [["No.", "number"], ["Time", "number"], ["Endpoint"], ["Request", "telegram"], ["Reply", "telegram"]],
    empty: "No telegram to show.",
  }, row, (frame) => frame);

  /** @param {Frame} frame */
  const passes = (frame) => filter.passes(frame.request, frame.reply, frame.request_hex, frame.reply_hex);

  function show() {
    sheet.show(frames.filter(passes).reverse());
  }

  /** Those that pass the filter stay longest, so a rare telegram can be waited for.
   * @param {Frame[]} fresh */
  function keep(fresh) {
    const all = [...frames, ...fresh];
    const wanted = new Set(all.filter(passes).slice(-mostRows));
    frames = all.filter((frame, index) => index >= all.length - mostRows || wanted.has(frame));
  }

  return {
    element: h("div", { class: "view" },
      heading("Bus monitor", "What each client sent and what it got, with raw values. The newest is first.",
        h("label", {}, "Endpoint", endpoint), filter.element, hold.element),
      stationList.element, sheet.element),
    async refresh(scene) {
      stationList.show(scene.summary);
      const name = endpoint.value;
      if (name !== fetchedFor) [frames, after, fetchedFor] = [[], 0, name];
      else if (hold.input.checked) return;
      /** @type {{last: number, frames: Frame[]}} */
      const answer = await get(`frames?after=${after}${name && `&endpoint=${encodeURIComponent(name)}`}`);
      // A twin that was started anew counts from 1 again.
      if (answer.last < after) [frames, after] = [[], 0];
      else after = answer.last;
      keep(answer.frames);
      show();
    },
  };
}

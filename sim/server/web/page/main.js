// Joins the shell and the open view, and keeps both up to date.
import { find, setText } from "./parts/dom.js";
import { Gone, Refusal, get } from "./shell/api.js";
import { clockControls } from "./shell/clock.js";
import { navigation, place } from "./shell/navigation.js";
import { warn } from "./shell/notice.js";
import { poll, pollNow } from "./shell/poller.js";
import { askForToken, takeTokenFromAddress } from "./shell/token.js";
import { views } from "./views/index.js";

const showClock = clockControls(find("#clock"));
const showNavigation = navigation(find("#navigation"), views);
const main = find("#view");

/** @type {{key: string, view: View} | undefined} */
let opened;

/** @param {Scene} scene */
async function openView(scene) {
  const entry = views.find(({ name }) => name === place().view) ?? views[0];
  const { device, summary } = scene;
  showNavigation(summary, entry.name, device.name);
  // A view outlasts a lost connection, with its edits, unless another rail is there afterwards.
  const rail = [summary.devices.map(({ name, title }) => [name, title]), summary.endpoints];
  const key = JSON.stringify([entry.name, device.name, rail]);
  if (opened?.key === key) return opened.view;
  const view = await entry.open(scene);
  opened?.view.close?.();
  opened = { key, view };
  main.replaceChildren(view.element);
  main.scrollTo(0, 0);
  document.title = `${entry.title} · ${device.name} · zonetwin`;
  return view;
}

/** @param {boolean} gone */
function showConnection(gone) {
  const banner = find("#connection");
  banner.hidden = !gone;
  setText(banner, gone ? "The twin does not answer. These are its last values. Trying again…" : "");
  document.body.classList.toggle("gone", gone);
}

async function refresh() {
  try {
    /** @type {[Summary, Clock]} */
    const [summary, clock] = await Promise.all([get("summary"), get("clock")]);
    const device = summary.devices.find(({ name }) => name === place().device) ?? summary.devices[0];
    const scene = { device, summary, clock };
    showClock(clock);
    await (await openView(scene)).refresh(scene);
    showConnection(false);
  } catch (error) {
    showConnection(error instanceof Gone);
    if (error instanceof Refusal && error.status === 401) await askForToken();
    else if (!(error instanceof Gone)) warn(error);
  }
}

find("#skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", () => {
  takeTokenFromAddress();
  pollNow();
});
takeTokenFromAddress();
poll(refresh);

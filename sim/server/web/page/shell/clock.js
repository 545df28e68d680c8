// The simulated time, with pause, speed and step.
import { button, h, setText } from "../parts/dom.js";
import { clockTime } from "../parts/format.js";
import { play, post } from "./api.js";
import { attempt } from "./notice.js";

const speeds = ["0.1", "1", "10", "60", "600", "max"];
const steps = [["0.1 s", "100ms"], ["1 s", "1s"], ["1 min", "1min"], ["10 min", "10min"]];

/** @param {string} speed */
const option = (speed) => new Option(speed === "max" ? "max" : `${speed}×`, speed);

/** @param {string} duration */
async function step(duration) {
  await post("clock", { paused: true });
  await play({ wait: duration });
}

/** @param {HTMLElement} parent @returns {(clock: Clock) => void} */
export function clockControls(parent) {
  let paused = false;
  let shownSpeed = "";
  const time = h("span", { id: "time", role: "timer", "aria-label": "Simulated time" });
  const pause = button("Pause", () => attempt(() => post("clock", { paused: !paused })), {
    id: "pause",
  });
  const speed = h("select", { id: "speed" }, ...speeds.map(option));
  speed.addEventListener("change", async () => {
    if (!(await attempt(() => post("clock", { speed: speed.value })))) speed.value = shownSpeed;
  });
  const stepButtons = steps.map(([label, duration]) =>
    button(label, () => attempt(() => step(duration)), { "aria-label": `Step ${label}` }));
  parent.append(time, pause, h("label", {}, "Speed", speed),
    h("span", { class: "field" }, "Step", h("span", { class: "joined" }, ...stepButtons)));

  return (clock) => {
    paused = clock.paused;
    setText(time, clockTime(clock.time_s, 1));
    setText(pause, paused ? "Run" : "Pause");
    pause.classList.toggle("primary", paused);
    // Only a change is shown, so that a refresh does not undo a choice that is being made.
    if (shownSpeed === String(clock.speed)) return;
    shownSpeed = String(clock.speed);
    if (![...speed.options].some(({ value }) => value === shownSpeed)) speed.add(option(shownSpeed));
    speed.value = shownSpeed;
  };
}

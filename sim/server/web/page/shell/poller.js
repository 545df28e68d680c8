// Runs the page's refresh over and over: one at a time, and none while the tab is hidden.

const periodMs = 500;

let wanted = false;
let wake = () => {};

/** Asks for a refresh without the usual wait, as after a change. */
export function pollNow() {
  wanted = true;
  wake();
}

/** @param {() => Promise<void>} refresh */
export async function poll(refresh) {
  document.addEventListener("visibilitychange", pollNow);
  for (;;) {
    wanted = false;
    if (!document.hidden) await refresh();
    if (wanted) continue;
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(wake, periodMs);
    });
  }
}

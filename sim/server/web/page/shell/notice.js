// The one line that says why something failed. It stays until the user dismisses it or moves on.
import { find, setText } from "../parts/dom.js";

const readingTimeMs = 2000;
let sinceMs = 0;

/** @param {string} text An empty one hides the line. */
export function notify(text) {
  sinceMs = performance.now();
  find("#notice").hidden = text === "";
  setText(find("#notice span"), text);
}

/** @param {unknown} error */
export const warn = (error) => notify(error instanceof Error ? error.message : String(error));

/**
 * Does what the user asked for, and tells them if it fails.
 * @param {() => Promise<unknown>} action
 * @returns {Promise<boolean>} whether it succeeded
 */
export async function attempt(action) {
  try {
    await action();
    notify("");
    return true;
  } catch (error) {
    warn(error);
    return false;
  }
}

find("#notice button").addEventListener("click", () => notify(""));
// The click on a link also leaves a field, and a refusal of that field's value must still be seen.
addEventListener("hashchange", () => {
  if (performance.now() - sinceMs > readingTimeMs) notify("");
});

// The token for a twin that requires one. It lasts as long as the tab.
import { find, setText } from "../parts/dom.js";

const key = "zonetwin-token";

export const token = () => sessionStorage.getItem(key) ?? "";

/** Takes "#token=…", and removes it from the address bar and the history. */
export function takeTokenFromAddress() {
  // A plus in a token is a plus, not a space.
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const given = fields.get("token");
  if (given === null) return;
  // A header holds nothing else.
  if (/^[ -~]+$/.test(given)) sessionStorage.setItem(key, given);
  const rest = location.hash.slice(1).split("&").filter((field) => !field.startsWith("token="));
  history.replaceState(null, "", `#${rest.join("&")}`);
  dialog().close();
}

const dialog = () => /** @type {HTMLDialogElement} */ (find("#token"));

/** Resolves when the dialog has closed. */
export async function askForToken() {
  const input = /** @type {HTMLInputElement} */ (find("#token input"));
  setText(find("#token [role=alert]"), token() ? "The twin refused that token." : "");
  input.value = "";
  dialog().showModal();
  await new Promise((resolve) => dialog().addEventListener("close", resolve, { once: true }));
  if (input.value && input.validity.valid) sessionStorage.setItem(key, input.value.trim());
}

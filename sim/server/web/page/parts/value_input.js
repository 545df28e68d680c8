// A field that follows a value of the twin until the user types. Enter or leaving the field writes
// it, and Escape gives the edit up. A refused edit stays, marked, so that it can be mended.
import { attempt, notify } from "../shell/notice.js";
import { h } from "./dom.js";
import { parseNumber } from "./format.js";

/** @typedef {"following" | "edited" | "sent" | "refused"} State */

/**
 * @param {string} label
 * @param {(value: number) => Promise<unknown>} write
 * @returns {Shower<string> & {element: HTMLInputElement}}
 */
export function valueInput(label, write) {
  const input = h("input", {
    class: "value", "aria-label": label, autocomplete: "off", spellcheck: "false", tabindex: "-1",
  });
  /** @type {State} */
  let state = "following";
  let live = "";

  /** @param {State} next */
  function enter(next) {
    input.dataset.state = state = next;
    input.setAttribute("aria-invalid", String(state === "refused"));
  }

  function follow() {
    if (state !== "following" || input.value === live) return;
    input.value = live;
    if (document.activeElement === input) input.select();
  }

  async function commit() {
    if (input.value.trim() === "") return revert();
    enter("sent");
    const taken = await attempt(() => write(parseNumber(input.value)));
    // The user may have typed on meanwhile.
    if (state !== "sent") return;
    enter(taken ? "following" : "refused");
    if (document.activeElement === input) input.select();
  }

  function revert() {
    if (state === "refused") notify("");
    enter("following");
    follow();
  }

  input.addEventListener("focus", () => state === "edited" || input.select());
  input.addEventListener("input", () => enter("edited"));
  input.addEventListener("blur", () => {
    // A field keeps the focus when the whole window loses it, and half a number must not be sent.
    if (state === "edited" && document.activeElement !== input) commit();
  });
  input.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" && state !== "sent" && input.value !== "") commit();
    if (key === "Escape") revert();
  });

  return {
    element: input,
    show(text) {
      live = text;
      follow();
    },
  };
}

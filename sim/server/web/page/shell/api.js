// The twin's HTTP API. Addresses are relative, so that the page also works behind a proxy.
import { pollNow } from "./poller.js";
import { token } from "./token.js";

const patienceMs = 5000;

/** The twin did not answer. */
export class Gone extends Error {}

/** The twin answered, and said no. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    // The place in a request means nothing to someone who did not write the request.
    super(message.replace(/^request:\d+: .*?: /, ""));
    this.status = status;
  }
}

/** @param {string} route @param {RequestInit} options */
async function send(route, options) {
  const headers = new Headers(token() ? { Authorization: `Bearer ${token()}` } : {});
  let response, text;
  try {
    response = await fetch(`api/v1/${route}`, { ...options, headers });
    text = await response.text();
  } catch {
    throw new Gone("The twin does not answer.");
  }
  if (response.ok) return text;
  // Any other error page is a proxy's, which could not reach the twin.
  if (response.headers.get("Content-Type") !== "application/json") {
    throw new Gone("The twin does not answer.");
  }
  throw new Refusal(JSON.parse(text).error, response.status);
}

/** @param {string} route */
export const getText = (route) => send(route, { signal: AbortSignal.timeout(patienceMs) });

/** @param {string} route @returns {Promise<any>} */
export const get = async (route) => JSON.parse(await getText(route));

/** @param {string} route @param {unknown} body @returns {Promise<any>} */
export async function post(route, body) {
  try {
    return JSON.parse(await send(route, { method: "POST", body: JSON.stringify(body) }));
  } finally {
    pollNow();
  }
}

/** Plays one step, as a scenario would. @param {object} step */
export async function play(step) {
  const verdict = await post("steps", [step]);
  if (!verdict.passed) throw new Refusal(verdict.message, 200);
}

/** @param {string} path @param {number} value */
export const set = (path, value) => play({ set: { [path]: value } });

/** @param {DeviceSummary} device */
export const routeOf = (device) => `devices/${encodeURIComponent(device.name)}`;

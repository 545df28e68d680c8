// Numbers and times as text.

/** @param {number | null | undefined} value @param {number} [places] */
export const fixed = (value, places = 1) => value?.toFixed(places) ?? "–";

/** "0:02:05.3", or "2 d 3:00:00". @param {number} time_s @param {0 | 1} [places] */
export function clockTime(time_s, places = 0) {
  const tenths = Math.round(time_s * 10);
  const seconds = Math.floor(tenths / 10);
  const days = Math.floor(seconds / 86400);
  /** @param {number} value */
  const sixtieths = (value) => String(Math.floor(value) % 60).padStart(2, "0");
  const time = `${Math.floor(seconds / 3600) % 24}:${sixtieths(seconds / 60)}:${sixtieths(seconds)}`;
  return `${days ? `${days} d ` : ""}${time}${places ? `.${tenths % 10}` : ""}`;
}

/** "1 zone", "8 zones". @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A number as it was typed, with a decimal point or comma. @param {string} text */
export function parseNumber(text) {
  if (!/^\s*[-+]?(\d+[.,]?\d*|[.,]\d+)\s*$/.test(text)) throw new Error(`"${text}" is not a number.`);
  return Number(text.replace(",", "."));
}

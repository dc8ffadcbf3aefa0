// Numbers and lists in words.

/**
 * @param {number} value
 * @param {number} digits
 * @returns {string}
 */
export function shortNumber(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 10 ** Math.max(digits, 5));
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replace(/-/g, "−");
}

/** @type {(time: number) => string} */
export const timeText = (time) => `t = ${shortNumber(time, Math.abs(time) < 1e4 ? 7 : 14)}`;

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(power: number) => string} */
export const powerOfTen = (power) =>
  power >= 0 && power <= 3
    ? String(10 ** power)
    : "10" + String(power).replace(/./g, (c) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]);

/**
 * For a figure: short, and without the control characters that an SVG file cannot hold.
 * @param {string} text
 * @param {number} length
 * @returns {string}
 */
export function abridged(text, length) {
  const letters = [...text].map((letter) => (letter < " " ? " " : letter));
  return letters.length > length ? "…" + letters.slice(1 - length).join("") : letters.join("");
}

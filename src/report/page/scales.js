// From values to places along an axis, with ticks.
import {powerOfTen, shortNumber} from "./words.js";

/**
 * @typedef {object} Scale
 * @property {(value: number) => number} share 0 at the low end of the axis, and 1 at the high end
 * @property {{value: number, text: string}[]} ticks
 * @property {string} remark for the axis label
 */

/**
 * A step of 1, 2 or 5 times a power of ten, of about the given size.
 * @param {number} size
 * @returns {number}
 */
export function roundStep(size) {
  const unit = 10 ** Math.floor(Math.log10(size));
  return unit * ([1, 2, 5].find((factor) => factor * unit * 1.5 >= size) || 10);
}

/**
 * Far from zero, the ticks count from an offset, which the remark gives.
 * @param {number} low
 * @param {number} high
 * @param {number} tickCount
 * @returns {Scale}
 */
export function linearScale(low, high, tickCount = 5) {
  const step = roundStep((high - low) / tickCount);
  const offset = Math.abs(low) > 2e4 * step ? Math.floor(low / step / 10) * 10 * step : 0;
  const ticks = [];
  for (let k = 0; k <= 2 * tickCount; k++) {
    const shown = (Math.ceil((low - offset) / step) + k) * step;
    if (shown + offset <= high + step * 1e-6)
      ticks.push({value: shown + offset, text: shortNumber(shown, 6)});
  }
  return {
    share: (value) => (value - low) / (high - low),
    ticks,
    remark: offset ? ` ${offset > 0 ? "−" : "+"} ${shortNumber(Math.abs(offset), 15)}` : "",
  };
}

/**
 * @param {number} low
 * @param {number} high
 * @returns {Scale}
 */
function paddedScale(low, high) {
  const margin = (high - low) * 0.06 || Math.abs(high) * 0.1 || 1;
  return linearScale(low - margin, high + margin);
}

/**
 * @param {number} low
 * @param {number} high
 * @returns {Scale}
 */
function logScale(low, high) {
  const margin = 0.05 * (Math.log10(high) - Math.log10(low));
  const [from, to] = [Math.log10(low) - margin, Math.log10(high) + margin];
  const stride = Math.ceil((to - from) / 7);
  const factors = to - from < 2.5 ? [1, 2, 5] : [1];
  const ticks = [];
  for (let power = Math.floor(from / stride) * stride; power <= to; power += stride)
    for (const factor of factors) {
      const value = factor * 10 ** power;
      if (Math.log10(value) >= from && Math.log10(value) <= to)
        ticks.push({value, text: factors.length > 1 ? shortNumber(value) : powerOfTen(power)});
    }
  return {
    share: (value) => (Math.log10(value) - from) / (to - from),
    ticks,
    remark: " (log scale)",
  };
}

/**
 * Linear up to `smallest`, and logarithmic beyond it in both directions.
 * @param {number} low
 * @param {number} high
 * @param {number} smallest
 * @returns {Scale}
 */
function symmetricLogScale(low, high, smallest) {
  const top = Math.floor(Math.log10(Math.max(high, -low)));
  const bottom = Math.max(top - 9, Math.floor(Math.log10(smallest)));
  /** @type {(value: number) => number} */
  const bend = (value) => Math.asinh((2 * value) / 10 ** bottom);
  const margin = 0.05 * (bend(high) - bend(low));
  const [from, to] = [bend(low) - margin, bend(high) + margin];
  const stride = Math.ceil((to - from) / Math.LN10 / 8);
  const ticks = [{value: 0, text: "0"}];
  for (let power = top; power >= bottom + stride - 1; power -= stride)
    ticks.push(
      {value: 10 ** power, text: powerOfTen(power)},
      {value: -(10 ** power), text: "−" + powerOfTen(power)},
    );
  return {
    share: (value) => (bend(value) - from) / (to - from),
    ticks: ticks.filter(({value}) => bend(value) >= from && bend(value) <= to),
    remark: " (symmetric log scale)",
  };
}

/**
 * A scale for these values. With `wide` it is logarithmic if their sizes differ enough, which
 * takes more than a passage through zero.
 * @param {number[]} values
 * @param {boolean} wide
 * @returns {Scale}
 */
export function scaleFor(values, wide) {
  const sorted = Float64Array.from(values).sort();
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (wide && low > 0 && high > 5 * low) return logScale(low, high);
  const sizes = sorted.map(Math.abs).filter(Boolean).sort();
  const small = sizes[Math.floor(sizes.length / 20)];
  if (wide && Math.max(high, -low) > 50 * small) return symmetricLogScale(low, high, small);
  return paddedScale(low, high);
}

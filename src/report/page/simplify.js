// Fewer points for the same line, so that a saved figure is small.

const TOLERANCE = 0.1; // in the units of a sheet

/**
 * @param {number[]} point
 * @param {number[]} from
 * @param {number[]} to
 * @returns {number}
 */
function gapToSegment([x, y], from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(x - from[0] - share * dx, y - from[1] - share * dy);
}

/**
 * Douglas and Peucker's method. A point that is not finite is kept, with those beside it.
 * @param {number[][]} points
 * @returns {number[][]}
 */
export function simplified(points) {
  /** @type {(k: number) => boolean} */
  const isGap = (k) => !points[k] || !points[k].every(Number.isFinite);
  const kept = points.map((_, k) => isGap(k - 1) || isGap(k) || isGap(k + 1));
  for (let from = 0; from < points.length - 1;) {
    const to = kept.indexOf(true, from + 1);
    let [farthest, widest] = [0, TOLERANCE];
    for (let k = from + 1; k < to; k++) {
      const gap = gapToSegment(points[k], points[from], points[to]);
      if (gap > widest) [farthest, widest] = [k, gap];
    }
    if (farthest) kept[farthest] = true;
    else from = to;
  }
  return points.filter((_, k) => kept[k]);
}

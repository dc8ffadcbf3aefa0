// Voronoi cells, clipped to a disc. They are only drawn: the links come from the folder.

const DISC_SIDES = 48;

/**
 * The part of a convex polygon around the origin that is no nearer to (dx, dy).
 * @param {number[][]} polygon
 * @param {number} dx
 * @param {number} dy
 * @returns {number[][]}
 */
function cutCell(polygon, dx, dy) {
  const beyond = polygon.map(([x, y]) => x * dx + y * dy - (dx * dx + dy * dy) / 2);
  const kept = [];
  for (let k = 0; k < polygon.length; k++) {
    const next = (k + 1) % polygon.length;
    if (beyond[k] <= 0) kept.push(polygon[k]);
    if (beyond[k] <= 0 !== beyond[next] <= 0) {
      const share = beyond[k] / (beyond[k] - beyond[next]);
      kept.push(polygon[k].map((from, axis) => from + share * (polygon[next][axis] - from)));
    }
  }
  return kept;
}

/**
 * Looks left and right in turn, until no farther site can reach the cell.
 * @param {number[][]} sites sorted by x
 * @param {number} index
 * @param {number[][]} disc
 * @returns {number[][]}
 */
function cellAt(sites, index, disc) {
  const [x, y] = sites[index];
  let polygon = disc;
  let reach = 2 * Math.hypot(...disc[0]);
  for (let step = 1, open = true; open; step++) {
    open = false;
    for (const other of [sites[index - step], sites[index + step]]) {
      if (!other || Math.abs(other[0] - x) >= reach) continue;
      open = true;
      const [dx, dy] = [other[0] - x, other[1] - y];
      if (dx * dx + dy * dy >= reach * reach) continue;
      polygon = cutCell(polygon, dx, dy);
      reach = 2 * Math.sqrt(Math.max(...polygon.map(([u, v]) => u * u + v * v)));
    }
  }
  return polygon.map(([u, v]) => [x + u, y + v]);
}

/**
 * @param {number[][]} points
 * @param {number} radius
 * @returns {number[][][]} a polygon for each point, in the order of x
 */
export function clippedCells(points, radius) {
  const sites = [...points].sort((a, b) => a[0] - b[0]);
  const disc = Array.from({length: DISC_SIDES}, (_, k) => (2 * Math.PI * k) / DISC_SIDES).map(
    (angle) => [radius * Math.cos(angle), radius * Math.sin(angle)],
  );
  return sites.map((_, index) => cellAt(sites, index, disc));
}

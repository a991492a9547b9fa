// A box blur whose time does not grow with its width.

/** @typedef {Float32Array | Float64Array} Floats */

/**
 * Averages a raster in place, over a square whose side need not be whole.
 * @param {Floats} raster @param {Floats} spare As long as the raster. @param {number} width @param {number} side
 */
export function smooth(raster, spare, width, side) {
  if (side <= 1) return;
  smoothRows(raster, spare, width, raster.length / width, side);
  smoothRows(spare, raster, raster.length / width, width, side);
}

/**
 * Averages along each row, and writes the rows as columns.
 * @param {Floats} from @param {Floats} to @param {number} width @param {number} height @param {number} span
 */
export function smoothRows(from, to, width, height, span) {
  const reach = Math.floor((span - 1) / 2);
  const edge = (span - 1) / 2 - reach;
  const share = 1 / span;
  for (let row = 0; row < height; row++) {
    const start = row * width;
    let inside = 0,
      behind = 0;
    for (let i = 0; i <= reach && i < width; i++) inside += from[start + i];
    for (let i = 0; i < width; i++) {
      const ahead = i + reach + 1 < width ? from[start + i + reach + 1] : 0;
      to[i * height + row] = (inside + edge * (behind + ahead)) * share;
      behind = i >= reach ? from[start + i - reach] : 0;
      inside += ahead - behind;
    }
  }
}

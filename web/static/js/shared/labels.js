// Finds room for labels, so that none covers another, or a mark. All is in pixels.

import { clamp, mix } from "./numbers.js";

/** @typedef {{center: number[], half: number[]}} Box It reaches `half` to each side of its center. */

export class LabelPlacer {
  /** @param {Box[]} taken What labels keep clear of. @param {(box: Box) => boolean} [fits] Where they may lie at all. */
  constructor(taken, fits = () => true) {
    this.taken = [...taken];
    this.fits = fits;
  }

  /**
   * Takes the first of the spots that is free. If none is, a label that is needed takes the least crowded.
   * @param {number[][]} spots @param {number[]} half
   * @param {{needed?: boolean, lines?: number[][][]}} options The lines, each a pair of ends, are kept clear too.
   */
  place(spots, half, { needed = false, lines = [] } = {}) {
    const roomAround = (/** @type {Box} */ box) =>
      Math.min(
        this.taken.reduce((least, other) => Math.min(least, gapBetween(box, other)), 0),
        ...lines.map((line) => distanceTo(line, box.center) - Math.max(...half)),
      );
    const boxes = spots.map((center) => ({ center, half })).filter(this.fits);
    const rooms = boxes.map(roomAround);
    const box = boxes[rooms.indexOf(needed ? Math.max(...rooms) : 0)];
    if (box) this.taken.push(box);
    return box ? box.center : undefined;
  }
}

/** Spots for the label of a line, from its middle outward. @param {number[][]} ends */
export const spotsAlong = (ends) => [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((t) => pointOn(ends, t));

/** @param {number[][]} ends @param {number} t */
const pointOn = ([from, to], t) => from.map((value, axis) => mix(value, to[axis], t));

/** Negative where they overlap. @param {Box} a @param {Box} b */
function gapBetween(a, b) {
  return Math.max(Math.abs(a.center[0] - b.center[0]) - a.half[0] - b.half[0], Math.abs(a.center[1] - b.center[1]) - a.half[1] - b.half[1]);
}

/** @param {number[][]} ends @param {number[]} point */
function distanceTo(ends, [x, y]) {
  const [[x1, y1], [x2, y2]] = ends;
  const t = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / Math.hypot(x2 - x1, y2 - y1) ** 2;
  const nearest = pointOn(ends, clamp(t || 0, 0, 1));
  return Math.hypot(nearest[0] - x, nearest[1] - y);
}

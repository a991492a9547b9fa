// Takes the moiré out of a moving picture. A plan between grids moves mass by whole cells, so its
// trips lengthen in steps, and on the way each step opens a gap. Shifting every cell's trip, by a
// fraction of a cell, onto the plane that its neighbors' trips fit closes those gaps.

import { clamp } from "../shared/numbers.js";
import { smooth } from "./paint/smooth.js";
import { otherSide } from "./scene.js";

/** @import {Scene} from "./scene.js" */
/** @import {SideName} from "./state.js" */

/**
 * @typedef {object} Jitter
 * @property {Float32Array} source Two numbers a particle: how to move its end, judged from the source's neighborhood.
 * @property {Float32Array} target How to move its start, judged from the target's.
 * @property {Float32Array} odds Above 1 where the source divides the mass more finely than the target.
 */

/** The side of the neighborhood, in cells. */
const neighborhood = 7;

/** @type {WeakMap<Scene, Float32Array[]>} */
const known = new WeakMap();

/** @param {Scene} scene @param {Int32Array} shipments @returns {Jitter | undefined} Nothing, unless both sides are grids. */
export function jitterFor(scene, shipments) {
  if (scene.sketch || !scene.source.grid || !scene.target.grid) return undefined;
  const ofCells = known.get(scene) ?? [cellJitter(scene, "source"), cellJitter(scene, "target")];
  known.set(scene, ofCells);
  const [source, target] = [scene.plan.source, scene.plan.target].map((ends, side) => {
    const jitter = new Float32Array(2 * shipments.length);
    for (let i = 0; i < jitter.length; i++) jitter[i] = ofCells[side][2 * ends[shipments[i >> 1]] + (i & 1)];
    return jitter;
  });
  const { plan } = scene;
  const odds = new Float32Array(shipments.length);
  shipments.forEach(
    (k, i) => (odds[i] = clamp((scene.target.weight[plan.target[k]] / scene.source.weight[plan.source[k]]) ** 3, 1e-3, 1e3)),
  );
  return { source, target, odds };
}

/** @param {Scene} scene @param {SideName} side */
function cellJitter(scene, side) {
  const { position, weight, grid } = scene[side];
  const { width = 1, step = 1 } = grid ?? {};
  const { held, ends } = meanEnds(scene, side);
  const spare = new Float64Array(weight.length);
  const one = spare.map(() => 1);
  const [x, y] = [0, 1].map((axis) => spare.map((_, i) => position[3 * i + axis]));
  /** Returns the sums of a product over each neighborhood, by mass. @param {Float64Array} a @param {Float64Array} b */
  const sums = (a, b) => {
    const field = new Float64Array(held.length);
    for (let i = 0; i < field.length; i++) field[i] = held[i] * a[i] * b[i];
    for (let pass = 0; pass < 2; pass++) smooth(field, spare, width, neighborhood);
    return field;
  };
  const [total, sumX, sumY, sumXX, sumXY, sumYY] = [
    sums(one, one),
    sums(x, one),
    sums(y, one),
    sums(x, x),
    sums(x, y),
    sums(y, y),
  ];

  const jitter = new Float32Array(2 * weight.length);
  ends.forEach((end, axis) => {
    const [sumE, sumEX, sumEY, sumEE] = [sums(end, one), sums(end, x), sums(end, y), sums(end, end)];
    for (const i of scene[side].used) {
      const meanX = sumX[i] / total[i],
        meanY = sumY[i] / total[i],
        mean = sumE[i] / total[i];
      // The small additions keep a stroke that is one cell wide from dividing by zero.
      const xx = sumXX[i] / total[i] - meanX ** 2 + 0.01 * step ** 2,
        yy = sumYY[i] / total[i] - meanY ** 2 + 0.01 * step ** 2;
      const xy = sumXY[i] / total[i] - meanX * meanY,
        ex = sumEX[i] / total[i] - mean * meanX,
        ey = sumEY[i] / total[i] - mean * meanY;
      const slopeX = (ex * yy - ey * xy) / (xx * yy - xy ** 2),
        slopeY = (ey * xx - ex * xy) / (xx * yy - xy ** 2);
      const misfit = Math.sqrt(Math.max(0, sumEE[i] / total[i] - mean ** 2 - slopeX * ex - slopeY * ey)) / step;
      const offset = mean + slopeX * (x[i] - meanX) + slopeY * (y[i] - meanY) - end[i];
      // Where no plane fits, the mass truly tears, and is left to.
      jitter[2 * i + axis] = clamp(offset, -1.5 * step, 1.5 * step) * clamp(2 - misfit, 0, 1) || 0;
    }
  });
  return jitter;
}

/** Returns the mass that each cell ships, and where it ends on average. @param {Scene} scene @param {SideName} side */
function meanEnds(scene, side) {
  const { mass, [side]: cells, [otherSide(side)]: partners } = scene.plan;
  const { position } = scene[otherSide(side)];
  const [held, endX, endY] = [0, 0, 0].map(() => new Float64Array(scene[side].weight.length));
  for (let k = 0; k < mass.length; k++) {
    const cell = cells[k],
      share = mass[k] / (held[cell] += mass[k]) || 0;
    endX[cell] += share * (position[3 * partners[k]] - endX[cell]);
    endY[cell] += share * (position[3 * partners[k] + 1] - endY[cell]);
  }
  return { held, ends: [endX, endY] };
}

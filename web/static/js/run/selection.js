// Finds the points under the pointer, and the shipments that a selection's points take part in.

import { along, fromCanvas, rotation } from "./projection.js";
import { indicesWhere, otherSide } from "./scene.js";
import { asInAddress } from "./state.js";

/** @import {Projection} from "./projection.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Camera, Selection, SideName} from "./state.js" */

/**
 * What a selection sends or gets.
 * @typedef {object} Answer
 * @property {SideName} side
 * @property {Int32Array} points
 * @property {Int32Array} shipments
 * @property {Int32Array} partners The points of the other side that those shipments reach.
 * @property {Float64Array} shared The mass shared with each point of the other side.
 */

/** @type {WeakMap<Selection, {scene: Scene, answer: Answer | null}>} */
const answers = new WeakMap();

/** @param {Scene} scene @param {Selection | null} selection @returns {Answer | null} Null if nothing is selected. */
export function ask(scene, selection) {
  if (!selection || scene.plan.cost.length === 0) return null;
  const known = answers.get(selection);
  if (known?.scene === scene) return known.answer;

  const { side } = selection;
  const points = pointsOf(scene, selection);
  const chosen = new Uint8Array(scene[side].weight.length);
  for (const point of points) chosen[point] = 1;
  const [ends, otherEnds] = [scene.plan[side], scene.plan[otherSide(side)]];
  const shipments = indicesWhere(ends.length, (k) => chosen[ends[k]] === 1);
  const shared = new Float64Array(scene[otherSide(side)].weight.length);
  for (const k of shipments) shared[otherEnds[k]] += scene.plan.mass[k];

  const answer = points.length
    ? { side, points, shipments, shared, partners: indicesWhere(shared.length, (i) => shared[i] > 0) }
    : null;
  answers.set(selection, { scene, answer });
  return answer;
}

/** @param {Scene} scene @param {Selection} selection */
function pointsOf(scene, { side, shape, at }) {
  const { used, order, position } = scene[side];
  if (shape === "point") return used.filter((point) => point === at[0]);
  if (shape === "band") return order.slice(Math.round(at[0] * order.length), Math.round(at[1] * order.length));
  const [left, bottom, right, top, yaw, pitch] = at;
  const turn = rotation(scene, yaw, pitch);
  return used.filter((point) => {
    const x = along(turn, 0, position, point),
      y = along(turn, 1, position, point);
    return x >= left && x <= right && (scene.view === "line" || (y >= bottom && y <= top));
  });
}

/**
 * Returns the side whose half of a histogram or diagram a place is in, or else the preferred one.
 * @param {Scene} scene
 * @param {number[]} place
 * @param {SideName} preferred
 * @returns {SideName}
 */
function sideAt(scene, [x, y], preferred) {
  if (scene.view === "line") return y > 0 ? "source" : "target";
  if (scene.view === "matrix") return x < 0 ? "source" : "target";
  return preferred;
}

/**
 * Selects what lies in a rectangle of the canvas: of the preferred side, unless only the other has points there.
 * @param {Scene} scene
 * @param {Projection} projection
 * @param {Camera} camera
 * @param {number[]} start
 * @param {number[]} end
 * @param {SideName} preferred
 * @returns {Selection | null}
 */
export function selectBox(scene, projection, camera, start, end, preferred) {
  const [from, to] = [fromCanvas(projection, start[0], start[1]), fromCanvas(projection, end[0], end[1])];
  const at = [
    Math.min(from[0], to[0]),
    Math.min(from[1], to[1]),
    Math.max(from[0], to[0]),
    Math.max(from[1], to[1]),
    camera.yaw,
    camera.pitch,
  ].map(asInAddress);
  const first = sideAt(scene, from, preferred);
  /** @type {Selection[]} */
  const choices = [
    { side: first, shape: "box", at },
    { side: otherSide(first), shape: "box", at },
  ];
  return choices.find((choice) => ask(scene, choice)) ?? choices[0];
}

/**
 * Selects the point nearest to a pixel, if one is close. Where both sides are as close, the preferred one wins.
 * @param {Scene} scene @param {Projection} projection @param {number[]} pixel @param {SideName} preferred
 * @returns {Selection | null}
 */
export function selectNear(scene, projection, [x, y], preferred) {
  const place = fromCanvas(projection, x, y);
  const first = sideAt(scene, place, preferred);
  const [own, other] = [nearest(scene, projection, first, place), nearest(scene, projection, otherSide(first), place)];
  const ownWins = own.pixels <= other.pixels + 5 || scene.view === "line" || scene.view === "matrix";
  const { side, point, pixels } = ownWins ? own : other;
  return pixels <= 28 ? selectPoint(scene, side, point) : null;
}

/** @param {Scene} scene @param {Projection} projection @param {SideName} side @param {number[]} place */
function nearest(scene, projection, side, [x, y]) {
  const { used, position, grid } = scene[side];
  const scaleX = scene.view === "matrix" ? 0 : projection.scaleX;
  const scaleY = scene.view === "line" ? 0 : projection.scaleY;
  let point = -1,
    least = Infinity;
  for (const i of used) {
    const squared =
      ((along(projection.turn, 0, position, i) - x) * scaleX) ** 2 + ((along(projection.turn, 1, position, i) - y) * scaleY) ** 2;
    if (squared < least) [point, least] = [i, squared];
  }
  return { side, point, pixels: Math.max(0, Math.sqrt(least) - (grid ? 0.71 * grid.step * scaleX : 0)) };
}

/**
 * A cell is selected by its outline, which means the same whether or not the scene pools cells.
 * @param {Scene} scene @param {SideName} side @param {number} point
 * @returns {Selection}
 */
export function selectPoint(scene, side, point) {
  const { grid, position } = scene[side];
  if (!grid) return { side, shape: "point", at: [point] };
  const [x, y, half] = [position[3 * point], position[3 * point + 1], grid.step / 2];
  return { side, shape: "box", at: [x - half, y - half, x + half, y + half, 0, 0].map(asInAddress) };
}

/** @param {Selection | null} a @param {Selection | null} b */
export const sameSelection = (a, b) => JSON.stringify(a) === JSON.stringify(b);

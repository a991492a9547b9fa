// Writes the names of points beside them: the heaviest first, and none over another.

import { pointName } from "../names.js";
import { toCanvas } from "../projection.js";
import { sideNames } from "../scene.js";
import { discRadius } from "./discs.js";

/** @import {Surface} from "./painter.js" */
/** @import {Answer} from "../selection.js" */
/** @import {SideName} from "../state.js" */
/** @typedef {{side: SideName, point: number}} Named */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

/**
 * Writes text with a rim of the background's color, so that it reads over lines and mass.
 * @param {Pick<Surface, "context" | "theme">} surface
 * @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align @param {string} color
 */
export function writeText({ context, theme }, text, x, y, align, color) {
  context.save();
  Object.assign(context, {
    font: theme.font,
    textAlign: align,
    textBaseline: "middle",
    lineJoin: "round",
    lineWidth: 3,
    strokeStyle: theme.surface,
    fillStyle: color,
  });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
  context.restore();
}

/** @param {CanvasRenderingContext2D} context @param {string} text @param {number} room */
export function shorten(context, text, room) {
  if (context.measureText(text).width <= room) return text;
  const letters = [...text].slice(0, 60);
  while (letters.length > 1 && context.measureText(`${letters.join("")}…`).width > room) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/**
 * Returns the points that have a name to show, the heaviest first.
 * @param {import("../scene.js").Scene} scene
 * @returns {Named[]}
 */
export function namedPoints(scene) {
  return sideNames
    .filter((side) => scene[side].labels || scene.view === "matrix")
    .flatMap((side) => Array.from(scene[side].used, (point) => ({ side, point })))
    .sort((a, b) => scene[b.side].weight[b.point] - scene[a.side].weight[a.point]);
}

/** Keeps the points that an answer speaks of. @param {Named[]} points @param {Answer} answer */
function involved(points, { side, points: selected, shared }) {
  const own = new Set(selected);
  return points.filter((named) => (named.side === side ? own.has(named.point) : shared[named.point] > 0));
}

/** @param {Surface} surface @param {Named[]} named @param {Answer | null} answer */
export function paintLabels(surface, named, answer) {
  const { context, scene, projection, theme } = surface;
  const columns = scene.view === "matrix";
  if (named.length === 0) return;
  const points = answer && named.length > 40 ? involved(named, answer) : named;
  const radiusOf = scene.view === "line" ? () => 2 : discRadius(surface);
  const most = columns || points.length <= 40 ? Infinity : (projection.width * projection.height) / 26_000;
  /** @type {Box[]} */
  const taken = [];
  // Names keep clear of the scales along the edges.
  const floor = columns || projection.height < 200 ? projection.height : projection.height - 1.6 * theme.textSize;
  const wall = projection.height >= 200 && (scene.view === "map" || scene.view === "plane") ? 3.3 * theme.textSize : 0;
  const written = new Map();
  const spots = points
    .map(({ side, point }) => ({ side, point, at: toCanvas(projection, scene[side].position, point) }))
    .filter(({ at: [x, y] }) => x >= 0 && y >= 0 && x <= projection.width && y <= projection.height)
    .slice(0, columns ? 5000 : 200)
    .map((spot) => ({
      ...spot,
      radius: radiusOf(columns ? scene[named[0].side].weight[named[0].point] : scene[spot.side].weight[spot.point]),
    }));
  const discs = columns ? [] : spots.slice(0, 40).map(({ at: [x, y], radius }) => boxAround(x, y, 0.8 * radius, 0.8 * radius));
  context.font = theme.font;
  for (const {
    side,
    point,
    at: [x, y],
    radius,
  } of spots) {
    if (taken.length >= most) break;
    const room = columns ? (projection.width - projection.scaleX) / 2 - radius - 12 : 11 * theme.textSize;
    const text = shorten(context, pointName(scene, side, point), room);
    // A place that is on both sides is named once.
    if (!columns && written.has(text) && Math.hypot(x - written.get(text)[0], y - written.get(text)[1]) < 12) continue;
    const [halfWidth, halfHeight] = [context.measureText(text).width / 2 + 2, 0.62 * theme.textSize];
    const [across, up] = [radius + halfWidth + 3, radius + halfHeight + 1];
    const offsets = columns
      ? [[side === "source" ? -across : across, 0]]
      : [
          [0, up],
          [0, -up],
          [across, 0],
          [-across, 0],
        ];
    const box = offsets
      .map(([right, down]) => boxAround(x + right, y + down, halfWidth, halfHeight))
      .find(
        (free) =>
          free.left > wall &&
          free.right < projection.width &&
          free.top > 0 &&
          free.bottom < floor &&
          ![...taken, ...discs].some((other) => overlap(free, other)),
      );
    if (!box) continue;
    taken.push(box);
    written.set(text, [x, y]);
    writeText(surface, text, box.left + halfWidth, box.top + halfHeight, "center", theme.text[side]);
  }
}

/** @param {number} x @param {number} y @param {number} halfWidth @param {number} halfHeight @returns {Box} */
const boxAround = (x, y, halfWidth, halfHeight) => ({
  left: x - halfWidth,
  right: x + halfWidth,
  top: y - halfHeight,
  bottom: y + halfHeight,
});

/** @param {Box} a @param {Box} b */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

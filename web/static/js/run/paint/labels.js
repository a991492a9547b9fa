// Writes the names of points beside them: the heaviest first, and none over another.

import { LabelPlacer } from "../../shared/labels.js";
import { pointName } from "../names.js";
import { toCanvas } from "../projection.js";
import { sideNames } from "../scene.js";
import { discRadius } from "./discs.js";

/** @import {Surface} from "./painter.js" */
/** @import {Answer} from "../selection.js" */
/** @import {SideName} from "../state.js" */
/** @typedef {{side: SideName, point: number}} Named */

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
  const { width, height } = projection;
  const columns = scene.view === "matrix";
  if (named.length === 0) return;
  const points = answer && named.length > 40 ? involved(named, answer) : named;
  const radiusOf = scene.view === "line" ? () => 2 : discRadius(surface);
  const most = columns || points.length <= 40 ? Infinity : (width * height) / 26_000;
  // Names keep clear of the scales along the edges.
  const floor = columns || height < 200 ? height : height - 1.6 * theme.textSize;
  const wall = height >= 200 && (scene.view === "map" || scene.view === "plane") ? 3.3 * theme.textSize : 0;
  const written = new Map();
  const spots = points
    .map(({ side, point }) => ({ side, point, at: toCanvas(projection, scene[side].position, point) }))
    .filter(({ at: [x, y] }) => x >= 0 && y >= 0 && x <= width && y <= height)
    .filter((_, rank, seen) => (columns ? rank % Math.ceil(seen.length / 1500) === 0 : rank < 200))
    .map((spot) => ({
      ...spot,
      radius: radiusOf(columns ? scene[named[0].side].weight[named[0].point] : scene[spot.side].weight[spot.point]),
    }));
  const discs = columns ? [] : spots.slice(0, 40).map(({ at, radius }) => ({ center: at, half: [0.8 * radius, 0.8 * radius] }));
  const placer = new LabelPlacer(discs, ({ center: [x, y], half }) => x - half[0] > wall && x + half[0] < width && y > half[1] && y + half[1] < floor);
  context.font = theme.font;
  for (const { side, point, at: [x, y], radius } of spots) {
    if (placer.taken.length - discs.length >= most) break;
    const room = columns ? (width - projection.scaleX) / 2 - radius - 12 : 11 * theme.textSize;
    const text = shorten(context, pointName(scene, side, point), room);
    // A place that is on both sides is named once.
    if (!columns && written.has(text) && Math.hypot(x - written.get(text)[0], y - written.get(text)[1]) < 12) continue;
    const half = [context.measureText(text).width / 2 + 2, 0.62 * theme.textSize];
    const [across, up] = [radius + half[0] + 3, radius + half[1] + 1];
    const beside = columns ? [[side === "source" ? x - across : x + across, y]] : [[x, y + up], [x, y - up], [x + across, y], [x - across, y]];
    const center = placer.place(beside, half);
    if (!center) continue;
    written.set(text, [x, y]);
    writeText(surface, text, center[0], center[1], "center", theme.text[side]);
  }
}

// The part of the plane that a map shows.

import { grid } from "./paint.js";

/** @typedef {{x: number, y: number, width: number, height: number}} Frame Its center and its size. */
/** @typedef {ReturnType<typeof projectionOf>} Projection */

/** @param {import("./state.js").State} state @returns {Frame} */
export function fitFrame({ paint, source, target }) {
  const [width, height] = [grid.columns * grid.cell, grid.rows * grid.cell];
  const all = [...source, ...target];
  if (paint || all.length === 0) return { x: width / 2, y: height / 2, width, height };
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => [Math.min, Math.max].map((extreme) => extreme(...all.map((point) => point[axis]))));
  const span = Math.max(right - left, top - bottom) || width;
  return { x: (left + right) / 2, y: (bottom + top) / 2, width: Math.max(right - left, span / 4), height: Math.max(top - bottom, span / 4) };
}

/** @param {Frame} frame */
export const spanOf = (frame) => Math.max(frame.width, frame.height);

/**
 * Maps between the plane and an element's pixels, at one scale on both axes.
 * @param {Frame} frame @param {HTMLElement} box @param {boolean} tight Whether to leave out the room for labels.
 */
export function projectionOf(frame, box, tight) {
  const { clientWidth: width, clientHeight: height } = box;
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const margin = tight ? 0 : Math.min(6 * rem, 0.2 * width);
  const scale = Math.max(1e-300, Math.min((width - margin) / frame.width, (height - margin) / frame.height));
  return {
    width, height, scale, rem,
    /** @param {number[]} point */
    pixel: ([x, y]) => [width / 2 + (x - frame.x) * scale, height / 2 - (y - frame.y) * scale],
    /** @param {number[]} pixel */
    place: ([x, y]) => [frame.x + (x - width / 2) / scale, frame.y - (y - height / 2) / scale],
  };
}

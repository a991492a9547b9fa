// Painted densities: a digit from 0 to 9 for each cell of a grid, row by row from the bottom.

import { clamp, sum } from "../shared/numbers.js";

export const grid = { columns: 24, rows: 16, cell: 0.5 };
export const blank = "0".repeat(grid.columns * grid.rows);

/** @param {number} index */
export const centerOf = (index) => [((index % grid.columns) + 0.5) * grid.cell, (Math.floor(index / grid.columns) + 0.5) * grid.cell];

/** @param {(x: number, y: number, index: number) => number} depth */
export function painted(depth) {
  return Array.from(blank, (_, index) => {
    const [x, y] = centerOf(index);
    return clamp(Math.round(depth(x, y, index)), 0, 9);
  }).join("");
}

/** One touch of a soft brush. A negative strength erases. @param {string} cells @param {number[]} at @param {number} strength */
export const dabbed = (cells, at, strength) =>
  painted((x, y, index) => Number(cells[index]) + strength * Math.exp(-((x - at[0]) ** 2 + (y - at[1]) ** 2) / 0.5));

/** The cells with paint, as points that weigh 100 together. @param {string} cells */
export function pointsOfPaint(cells) {
  const depths = Array.from(cells, Number);
  const total = sum(depths);
  return depths.flatMap((depth, index) => (depth ? [[...centerOf(index), (100 * depth) / total]] : []));
}

// A matrix as a table, with a row for each pile and a column for each hole.

import { element } from "../shared/dom.js";
import { largest, sum } from "../shared/numbers.js";
import { holeName, pileName, tidy } from "./widget.js";

/** @import { Answer } from "./widget.js" */
/** @typedef {{text: string | Node, corner?: string, shade?: number, tone?: string}} Cell Shade runs from 0 to 1. */

/**
 * @param {Answer} answer
 * @param {(i: number, j: number) => Cell} cellAt
 * @param {{name: string, rows: Cell[], columns: Cell[]}} [edges] What stands at the end of each row and column.
 */
export function matrix({ source, target }, cellAt, edges) {
  const header = (/** @type {string} */ scope, /** @type {string} */ className, /** @type {string} */ text) =>
    Object.assign(element("th", className, text), { scope });
  const top = element("tr", "", element("td", ""), ...target.map((_, j) => header("col", "target-text", holeName(j, target.length))));
  const rows = source.map((_, i) =>
    element("tr", "", header("row", "source-text", pileName(i)), ...target.map((_, j) => cell(cellAt(i, j), "entry"))),
  );
  if (edges) {
    top.append(header("col", "edge", edges.name));
    rows.forEach((row, i) => row.append(cell(edges.rows[i], "edge")));
    rows.push(element("tr", "", header("row", "edge", edges.name), ...edges.columns.map((edge) => cell(edge, "edge")), element("td", "")));
  }
  return element("table", "matrix", element("tbody", "", top, ...rows));
}

/** @param {Cell} content @param {string} className */
function cell({ text, corner, shade = 0, tone = "" }, className) {
  const made = element("td", className, text);
  if (corner) made.append(element("span", "corner", element("span", "visually-hidden", ", cost "), corner));
  made.style.setProperty("--shade", String(shade));
  made.dataset.tone = tone;
  return made;
}

/** The sums of a plan, each beside what it should be if it is not. @param {Answer} answer @param {number[][]} plan */
export function sums({ source, target }, plan) {
  const edge = (/** @type {number[]} */ line, /** @type {number} */ wanted) =>
    Math.abs(sum(line) - wanted) < 1e-6
      ? { text: tidy(wanted), tone: "good" }
      : { text: `${tidy(sum(line))} of ${tidy(wanted)}`, tone: sum(line) > wanted ? "bad" : "" };
  return {
    name: "sum",
    rows: source.map((point, i) => edge(plan[i], point[2])),
    columns: target.map((point, j) => edge(plan.map((row) => row[j]), point[2])),
  };
}

/**
 * A plan with its sums, and each route's cost in the corner.
 * @param {Answer} answer
 * @param {number[][]} plan
 * @param {(i: number, j: number) => Partial<Cell>} [stress]
 */
export function planMatrix(answer, plan, stress) {
  const most = largest(answer.source.map((point) => point[2]));
  const cellAt = (/** @type {number} */ i, /** @type {number} */ j) => {
    const text = tidy(plan[i][j]);
    return { text, corner: tidy(answer.costs[i][j]), shade: Math.max(0, plan[i][j]) / most, tone: text === "0" ? "faint" : "", ...stress?.(i, j) };
  };
  return matrix(answer, cellAt, sums(answer, plan));
}

/** The cost of each route less the prices at its ends. @param {Answer} answer */
export function slackMatrix(answer) {
  const price = (/** @type {number} */ value) => ({ text: tidy(value) });
  const cellAt = (/** @type {number} */ i, /** @type {number} */ j) => {
    const text = tidy(answer.slack[i][j]);
    return { text, corner: tidy(answer.costs[i][j]), tone: text === "0" ? "good" : "" };
  };
  return matrix(answer, cellAt, { name: "price", rows: answer.f.map(price), columns: answer.g.map(price) });
}

/** @param {Answer} answer @param {number[][]} plan */
export const costOf = ({ costs }, plan) => sum(plan.flatMap((row, i) => row.map((amount, j) => amount * costs[i][j])));

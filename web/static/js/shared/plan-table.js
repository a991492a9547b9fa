// A small matrix as a table, with a row for each source and a column for each target. It needs css/plan_table.css.

import { element } from "./dom.js";

/**
 * @typedef {object} Cell
 * @property {string | Node} text
 * @property {string} [tone] Any of the style sheet's: good, warn, bad, faint, marked and bargain.
 * @property {string} [corner] What the route costs, or that less its prices.
 * @property {string} [remark] A few small signs or words.
 * @property {number} [shade] From 0 to 1.
 */

/**
 * @typedef {object} Contents
 * @property {(side: "source" | "target", index: number) => (string | Node)[]} head
 * @property {(source: number, target: number) => Cell} entry
 * @property {{name: string, source: Cell[], target: Cell[]}} [edges] What stands at the end of each row and column.
 */

/** It is updated in place, so that the cursor stays put in a field that a cell holds. */
export class PlanTable {
  /** @param {number} rows @param {number} columns */
  constructor(rows, columns) {
    const each = /** @template T @param {number} count @param {() => T} make */ (count, make) => Array.from({ length: count }, make);
    const heading = (/** @type {string} */ scope, /** @type {string} */ className) => element("th", { scope, className });
    this.entries = each(rows, () => each(columns, newCell));
    this.heads = { source: each(rows, () => heading("row", "source-text")), target: each(columns, () => heading("col", "target-text")) };
    this.edges = { source: each(rows, newCell), target: each(columns, newCell) };
    this.edgeNames = [heading("col", "edge"), heading("row", "edge")];
    this.root = element("table", `plan-table${columns > 5 ? " wide" : ""}`,
      element("tbody", "",
        element("tr", "", element("td"), ...this.heads.target, this.edgeNames[0]),
        ...this.entries.map((row, i) => element("tr", "", this.heads.source[i], ...row, this.edges.source[i])),
        element("tr", "", this.edgeNames[1], ...this.edges.target, element("td"))));
  }

  /** @param {Contents} contents */
  update({ head, entry, edges }) {
    this.entries.forEach((row, i) => row.forEach((cell, j) => fill(cell, "entry", entry(i, j))));
    for (const side of /** @type {const} */ (["source", "target"])) {
      this.heads[side].forEach((heading, k) => heading.replaceChildren(...head(side, k)));
      edges?.[side].forEach((edge, k) => fill(this.edges[side][k], "edge", edge));
    }
    for (const heading of this.edgeNames) heading.textContent = edges?.name ?? "";
    this.root.classList.toggle("edgeless", !edges);
  }
}

/** A sum, with what it should be unless its tone is good. @param {string} has @param {string} wanted @param {string} tone @returns {Cell} */
export const sumCell = (has, wanted, tone) => ({ text: has, remark: tone === "good" ? "✓" : `of ${wanted}`, tone });

const newCell = () => element("td", "", element("span"), element("small", "corner"), element("small", "remark"));

/** @param {HTMLElement} cell @param {string} kind @param {Cell} content */
function fill(cell, kind, { text, tone = "", corner, remark = "", shade = 0 }) {
  const [textPart, cornerPart, remarkPart] = cell.children;
  if (textPart.firstChild !== text) textPart.replaceChildren(text);
  cornerPart.replaceChildren(...(corner ? [element("span", "visually-hidden", ", in the corner "), corner] : []));
  remarkPart.textContent = remark && ` ${remark}`;
  cell.className = `${kind} ${tone}`;
  cell.style.setProperty("--shade", String(shade));
}

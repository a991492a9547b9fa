// A small matrix as a table of numbers. It is updated in place, so that a player's cursor stays put.

import { element } from "../shared/dom.js";
import { formatNumber, largest } from "../shared/numbers.js";
import { nameOf, signs } from "./types.js";

/** @typedef {import("./types.js").Table} Table */
/** @typedef {import("./types.js").Side} Side */

const roles = { enter: "in", leave: "out", gain: "", lose: "" };

/** @param {number} factor */
const formatFactor = (factor) => `×${formatNumber(factor, Math.abs(factor - 1) < 0.01 ? 5 : 3)}`;

/** @param {string} scope @param {string} className @param {string} text */
const heading = (scope, className, text) => Object.assign(element("th", className, text), { scope });

export class NumbersTable {
  /**
   * @param {number} rows @param {number} columns
   * @param {(source: number, target: number, amount: number) => void} [ship] Makes the amounts editable.
   */
  constructor(rows, columns, ship) {
    const each = /** @template T @param {number} count @param {(k: number) => T} make */ (count, make) => Array.from({ length: count }, (_, k) => make(k));
    this.cells = each(rows, (i) => each(columns, (j) => newCell(i, j, ship)));
    this.heads = { source: each(rows, () => heading("row", "source-text", "")), target: each(columns, () => heading("col", "target-text", "")) };
    this.sums = { source: each(rows, () => element("td", "")), target: each(columns, () => element("td", "")) };
    this.root = element("table", "pg-numbers",
      element("thead", "", element("tr", "", element("td", ""), ...this.heads.target, heading("col", "pg-quiet", "sum"))),
      element("tbody", "",
        ...this.cells.map((row, i) => element("tr", "", this.heads.source[i], ...row.map((cell) => cell.root), this.sums.source[i])),
        element("tr", "", heading("row", "pg-quiet", "sum"), ...this.sums.target, element("td", ""))));
    this.root.classList.toggle("wide", columns > 5);
  }

  /** @param {Table} table */
  update(table) {
    const { amounts = [], corners, tree, marks, rescaled } = table;
    const most = largest(amounts.flat()) || 1;
    const decimals = Math.min(8, Math.max(0, 2 - Math.floor(Math.log10(largest(table.wanted.source)))));
    const short = (/** @type {number} */ amount) => formatNumber(Number(amount.toFixed(decimals)), 8);
    this.cells.forEach((row, i) => row.forEach((cell, j) => {
      const amount = amounts[i][j];
      const role = marks?.find((mark) => mark.source === i && mark.target === j)?.role;
      const inTree = tree?.some((arc) => arc[0] === i && arc[1] === j);
      cell.root.className = `pg-cell ${role ?? ""}`;
      cell.root.classList.toggle("rescaled", rescaled?.length === 1 && rescaled[0].index === (rescaled[0].column ? j : i));
      cell.root.style.setProperty("--share", String(amount / most));
      cell.sign.textContent = role ? `${signs[role]} ${roles[role]}` : "";
      cell.corner.textContent = corners ? formatNumber(corners[i][j], 3) : "";
      cell.corner.classList.toggle("bargain", (corners?.[i][j] ?? 0) < 0);
      if (cell.amount instanceof HTMLInputElement) cell.amount.ariaLabel = `From ${nameOf("source", i, table.sums)} to ${nameOf("target", j, table.sums)}`;
      if (!(cell.amount instanceof HTMLInputElement)) cell.amount.textContent = inTree || amount > 1e-9 * most ? short(amount).replace(/^0$/, inTree ? "0" : "·") : "";
      else if (!cell.amount.dataset.typing) cell.amount.value = amount ? String(Number(amount.toPrecision(6))) : "";
    }));
    this.#updateSide("source", table, short);
    this.#updateSide("target", table, short);
  }

  /** @param {Side} side @param {Table} table @param {(amount: number) => string} short */
  #updateSide(side, { sums, wanted, prices, rescaled }, short) {
    this.heads[side].forEach((head, k) => {
      const factor = rescaled?.find((line) => line.column === (side === "target") && line.index === k)?.factor;
      head.replaceChildren(nameOf(side, k, sums));
      if (prices) head.append(element("small", "", `price ${formatNumber(prices[side][k], 3)}`));
      if (factor !== undefined) head.append(element("small", "pg-factor", formatFactor(factor)));
      const [has, wants] = [short(sums[side][k]), short(wanted[side][k])];
      this.sums[side][k].className = `pg-sum ${has === wants ? "met" : "missed"}`;
      this.sums[side][k].replaceChildren(has, element("small", "", has === wants ? "✓" : `of ${wants}`));
    });
  }
}

/** @param {number} i @param {number} j @param {(source: number, target: number, amount: number) => void} [ship] */
function newCell(i, j, ship) {
  const [corner, sign] = [element("small", "pg-corner"), element("small", "pg-role")];
  const amount = ship ? amountField(i, j, ship) : element("span", "");
  return { corner, sign, amount, root: element("td", "", corner, amount, sign) };
}

/** @param {number} i @param {number} j @param {(source: number, target: number, amount: number) => void} ship */
function amountField(i, j, ship) {
  const input = element("input", { type: "text", inputMode: "decimal", placeholder: "0", autocomplete: "off" });
  input.addEventListener("input", () => {
    const amount = Number(input.value.replace(",", "."));
    input.dataset.typing = "true";
    input.ariaInvalid = String(!(amount >= 0 && amount <= 1e12));
    if (input.ariaInvalid === "false") ship(i, j, amount);
  });
  input.addEventListener("blur", () => {
    delete input.dataset.typing;
    input.ariaInvalid = "false";
  });
  return input;
}

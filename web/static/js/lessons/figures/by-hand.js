// Figures in which the reader changes a small plan, beside its map. The solver says what the best one costs.

import { findAll } from "../../run/dom.js";
import { clamp, counted } from "../../run/numbers.js";
import { holeName, pileName, range, tidy } from "../figure.js";
import { RouteMap, shipmentsOf } from "../map.js";
import { costOf, matrix, planMatrix, sums } from "../matrix.js";

/** @import { Answer, Figure } from "../figure.js" */

/** Solves the figure's first run, and sets up a map and a place for a matrix. @param {Figure} figure */
async function workbench(figure) {
  const answer = await figure.solve(figure.runs[0]);
  const [left, right] = [figure.panel("The map"), figure.panel("The plan, with each route’s cost in its corner")];
  const map = new RouteMap(left.body, answer);
  const drawMap = (/** @type {number[][]} */ plan) => map.draw({ ...answer, shipments: shipmentsOf(plan) });
  return { answer, drawMap, table: right.body };
}

/** @param {Answer} answer */
const emptyPlan = ({ plan }) => plan.map((row) => row.map(() => 0));

/** The reader fills in the matrix. @param {Figure} figure */
export async function ship(figure) {
  const { answer, drawMap, table } = await workbench(figure);
  let plan = emptyPlan(answer);
  const fields = plan.map((row, i) =>
    row.map((_, j) => {
      const most = answer.source[i][2];
      const field = Object.assign(document.createElement("input"), { type: "number", min: 0, max: most, placeholder: "0", inputMode: "numeric" });
      field.ariaLabel = `Loads from ${pileName(i)} to ${holeName(j, row.length)}`;
      field.addEventListener("input", () => {
        plan[i][j] = clamp(field.valueAsNumber || 0, 0, 99);
        if (field.value && field.valueAsNumber !== plan[i][j]) field.valueAsNumber = plan[i][j];
        judge();
      });
      return field;
    }),
  );
  table.append(matrix(answer, (i, j) => ({ text: fields[i][j], corner: tidy(answer.costs[i][j]) }), sums(answer, plan)));

  function judge() {
    const { rows, columns } = sums(answer, plan);
    const [edges, cost] = [[...rows, ...columns], costOf(answer, plan)];
    findAll(table, "td.edge", HTMLElement).forEach((cell, k) => {
      cell.textContent = edges[k].text;
      cell.dataset.tone = edges[k].tone;
    });
    drawMap(plan);
    const wrong = edges.filter(({ tone }) => tone !== "good").length;
    if (wrong) figure.say(`Not a plan yet: ${counted(wrong, "sum")} to put right. Cost so far: ${tidy(cost)}.`);
    else if (cost > answer.cost + 1e-6) figure.say(`That is a plan, and it costs ${tidy(cost)}. The solver’s costs ${tidy(cost - answer.cost)} less.`);
    else figure.say(`That plan costs ${tidy(cost)}, and none is cheaper.`, "good");
  }
  const start = (/** @type {number[][]} */ from) => {
    plan = from.map((row) => row.map((amount) => Number(amount.toFixed(6))));
    fields.forEach((row, i) => row.forEach((field, j) => (field.value = String(plan[i][j] || ""))));
    judge();
  };
  figure.button("Show the solver’s plan", () => start(answer.plan));
  figure.button("Clear", () => start(emptyPlan(answer)));
  judge();
}

/** Replays a rule of thumb, shipment by shipment. @param {Figure} figure */
export async function fill(figure) {
  const { answer, drawMap, table } = await workbench(figure);
  const show = (/** @type {number} */ count) => {
    const plan = emptyPlan(answer);
    for (const [i, j, amount] of answer.shipments.slice(0, count)) plan[i][j] = amount;
    const [row, column, amount] = answer.shipments[count - 1];
    drawMap(plan);
    table.replaceChildren(planMatrix(answer, plan, (i, j) => (i === row && j === column ? { tone: "new" } : {})));
    const route = `${pileName(row)} sends ${counted(amount, "load")} to ${holeName(column, answer.target.length)}, at ${tidy(answer.costs[row][column])} each.`;
    figure.say(`${route} ${count < answer.steps ? "Cost so far" : "Every sum is met. Total cost"}: ${tidy(costOf(answer, plan))}.`);
  };
  figure.slider("Shipments", range(1, answer.steps), 1, show);
  show(1);
}

/** Pushes loads around the cycle that data-cycle lists as "row,column", adding and taking in turn. @param {Figure} figure */
export async function cycle(figure) {
  const { answer, drawMap, table } = await workbench(figure);
  const corners = figure.list("cycle");
  const sign = (/** @type {number} */ i, /** @type {number} */ j) => (corners.includes(`${i},${j}`) ? (-1) ** corners.indexOf(`${i},${j}`) : 0);
  const show = (/** @type {number} */ pushed) => {
    const plan = answer.plan.map((row, i) => row.map((amount, j) => amount + pushed * sign(i, j)));
    const tone = (/** @type {number} */ i, /** @type {number} */ j) => (plan[i][j] < 0 ? "bad" : sign(i, j) > 0 ? "plus" : "minus");
    drawMap(plan);
    table.replaceChildren(planMatrix(answer, plan, (i, j) => (sign(i, j) ? { tone: tone(i, j) } : {})));
    const cost = costOf(answer, plan);
    if (plan.flat().some((amount) => amount < 0)) figure.say("Too far. An entry is negative, so this is no longer a plan.", "bad");
    else figure.say(`Every sum still holds. Total cost: ${tidy(cost)}${pushed ? `, down by ${tidy(answer.cost - cost)}` : ""}.`);
  };
  figure.slider("Loads pushed", range(0, 2, 0.25), 0, show);
  show(0);
}

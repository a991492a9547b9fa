// Widgets in which the reader changes a small plan, beside its map. The solver says what the best one costs.

import { element } from "../../shared/dom.js";
import { clamp, counted } from "../../shared/numbers.js";
import { RouteMap, shipmentsOf } from "../map.js";
import { costOf, planMatrix, showMatrix, sums } from "../matrix.js";
import { holeName, pileName, range, tidy } from "../widget.js";

/** @import { Answer, Widget } from "../widget.js" */

/** Solves the widget's first run, and sets up a map and a place for a matrix. @param {Widget} widget */
async function workbench(widget) {
  const answer = await widget.solve(widget.runs[0]);
  const [left, right] = [widget.panel("The map"), widget.panel("The plan, with each route’s cost in its corner")];
  const map = new RouteMap(left.body, answer);
  const drawMap = (/** @type {number[][]} */ plan) => map.draw({ ...answer, shipments: shipmentsOf(plan) });
  return { answer, drawMap, table: right.body };
}

/** @param {Answer} answer */
const emptyPlan = ({ plan }) => plan.map((row) => row.map(() => 0));

/** The reader fills in the matrix. @param {Widget} widget */
export async function ship(widget) {
  const { answer, drawMap, table } = await workbench(widget);
  let plan = emptyPlan(answer);
  const fields = plan.map((row, i) =>
    row.map((_, j) => {
      const most = answer.source[i][2];
      const field = element("input", { type: "number", min: "0", max: String(most), placeholder: "0", inputMode: "numeric" });
      field.ariaLabel = `Loads from ${pileName(i)} to ${holeName(j, row.length)}`;
      field.addEventListener("input", () => {
        plan[i][j] = clamp(field.valueAsNumber || 0, 0, 99);
        if (field.value && field.valueAsNumber !== plan[i][j]) field.valueAsNumber = plan[i][j];
        judge();
      });
      return field;
    }),
  );

  function judge() {
    const [edges, cost] = [sums(answer, plan), costOf(answer, plan)];
    showMatrix(table, answer, { entry: (i, j) => ({ text: fields[i][j], corner: tidy(answer.costs[i][j]) }), edges });
    drawMap(plan);
    const wrong = [...edges.source, ...edges.target].filter(({ tone }) => tone !== "good").length;
    if (wrong) widget.say(`Not a plan yet: ${counted(wrong, "sum")} to put right. Cost so far: ${tidy(cost)}.`);
    else if (cost > answer.cost + 1e-6) widget.say(`That is a plan, and it costs ${tidy(cost)}. The solver’s costs ${tidy(cost - answer.cost)} less.`);
    else widget.say(`That plan costs ${tidy(cost)}, and none is cheaper.`, "good");
  }
  const start = (/** @type {number[][]} */ from) => {
    plan = from.map((row) => row.map((amount) => Number(amount.toFixed(6))));
    fields.forEach((row, i) => row.forEach((field, j) => (field.value = String(plan[i][j] || ""))));
    judge();
  };
  widget.button("Show the solver’s plan", () => start(answer.plan));
  widget.button("Clear", () => start(emptyPlan(answer)));
  judge();
}

/** Replays a rule of thumb, shipment by shipment. @param {Widget} widget */
export async function fill(widget) {
  const { answer, drawMap, table } = await workbench(widget);
  const show = (/** @type {number} */ count) => {
    const plan = emptyPlan(answer);
    for (const [i, j, amount] of answer.shipments.slice(0, count)) plan[i][j] = amount;
    const [row, column, amount] = answer.shipments[count - 1];
    drawMap(plan);
    showMatrix(table, answer, planMatrix(answer, plan, (i, j) => (i === row && j === column ? { tone: "marked" } : {})));
    const route = `${pileName(row)} sends ${counted(amount, "load")} to ${holeName(column, answer.target.length)}, at ${tidy(answer.costs[row][column])} each.`;
    widget.say(`${route} ${count < answer.steps ? "Cost so far" : "Every sum is met. Total cost"}: ${tidy(costOf(answer, plan))}.`);
  };
  widget.slider("Shipments", range(1, answer.steps), 1, show);
  show(1);
}

/** Pushes loads around the cycle that data-cycle lists as "row,column", adding and taking in turn. @param {Widget} widget */
export async function cycle(widget) {
  const { answer, drawMap, table } = await workbench(widget);
  const corners = widget.list("cycle");
  const sign = (/** @type {number} */ i, /** @type {number} */ j) => (corners.includes(`${i},${j}`) ? (-1) ** corners.indexOf(`${i},${j}`) : 0);
  const show = (/** @type {number} */ pushed) => {
    const plan = answer.plan.map((row, i) => row.map((amount, j) => amount + pushed * sign(i, j)));
    const stress = (/** @type {number} */ i, /** @type {number} */ j) =>
      sign(i, j) ? { tone: plan[i][j] < 0 ? "bad" : "marked", remark: sign(i, j) > 0 ? "+" : "−" } : {};
    drawMap(plan);
    showMatrix(table, answer, planMatrix(answer, plan, stress));
    const cost = costOf(answer, plan);
    if (plan.flat().some((amount) => amount < 0)) widget.say("Too far. An entry is negative, so this is no longer a plan.", "bad");
    else widget.say(`Every sum still holds. Total cost: ${tidy(cost)}${pushed ? `, down by ${tidy(answer.cost - cost)}` : ""}.`);
  };
  widget.slider("Loads pushed", range(0, 2, 0.25), 0, show);
  show(0);
}

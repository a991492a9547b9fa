// The charts of a run's progress: the two bounds closing, and every method's error by iteration and by seconds.

import { drawChart } from "../shared/chart.js";
import { findAll, oncePerFrame, onLookChange } from "../shared/dom.js";

/** @import {Chart} from "../shared/chart.js" */
/** @import {Message, Step} from "./progress.js" */

/** A log scale has no zero, and errors below this are rounding. */
const floor = 1e-12;
const mostSteps = 1200;

/**
 * @param {HTMLElement} root
 * @param {import("./state.js").State} state
 * @param {boolean} live Whether the bounds follow the method that is running, or stay with the chosen result.
 * @param {number} scale As in a Run.
 * @param {AbortSignal} signal
 * @returns {(message: Message) => void} Takes each message of the run.
 */
export function mountCurves(root, state, live, scale, signal) {
  /** Each method's steps. @type {Step[][]} */
  let histories = [];
  const holders = findAll("[data-chart]", HTMLElement, root);
  const redraw = oncePerFrame(() => {
    const shown = histories.map(withLastBounds);
    for (const holder of holders) {
      const { chart } = holder.dataset;
      const own = shown[live ? shown.length - 1 : state.view.result] ?? [];
      drawChart(
        holder,
        chart === "bounds"
          ? boundsChart(own, scale)
          : errorChart(shown, chart === "seconds" ? "seconds" : "iteration", state.view.curve),
      );
    }
  }, signal);
  for (const holder of holders) onLookChange(holder, redraw, signal);
  state.watch(["curve"], redraw, signal);

  return (message) => {
    if (message.type === "connected") histories = [];
    if (message.type !== "progress") return;
    while (histories.length <= message.index) histories.push([]);
    const history = histories[message.index];
    // A method that had to make way for other runs starts over.
    if (message.iteration < (history.at(-1)?.iteration ?? 0)) history.length = 0;
    history.push(message);
    // The first steps are the widest on a log scale, so they stay.
    if (history.length > mostSteps) histories[message.index] = history.filter((_, i) => i < 100 || i % 2 === 0);
    redraw();
  };
}

/** @param {Step[]} steps @param {"iteration" | "seconds"} axis @param {(step: Step) => number | undefined} valueOf */
function pointsOf(steps, axis, valueOf) {
  return steps.flatMap((step) => {
    const value = valueOf(step);
    return typeof value === "number" ? [[step[axis], value]] : [];
  });
}

/**
 * Bounds are dear, so few steps have them. The last ones still hold at the latest step.
 * @param {Step[]} steps
 * @returns {Step[]}
 */
function withLastBounds(steps) {
  if (steps.length === 0) return steps;
  const cost = steps.findLast((step) => step.cost !== undefined)?.cost;
  const lower = steps.findLast((step) => step.lower_bound !== undefined)?.lower_bound;
  return steps.with(-1, { ...steps[steps.length - 1], cost, lower_bound: lower });
}

/** @param {Step[]} steps @param {number} scale @returns {Chart} */
function boundsChart(steps, scale) {
  const [upper, lower] = [
    pointsOf(steps, "iteration", (step) => step.cost),
    pointsOf(steps, "iteration", (step) => step.lower_bound),
  ].map((points) => points.map(([iteration, value]) => [iteration, scale * value]));
  if (steps.length === 1 && (gapOf(steps[0]) ?? 1) <= 1e-9)
    return { series: [], x: {}, y: {}, empty: "The two bounds met at once." };
  const values = [...upper, ...lower].map((point) => point[1]);
  const last = [upper.at(-1)?.[1], lower.at(-1)?.[1]].filter((value) => value !== undefined);
  // The first bounds can be so wide that they would flatten the rest.
  const room = 1.5 * Math.max(...last.map(Math.abs)) || Infinity;
  const range = [Math.max(Math.min(...values), Math.min(...last) - room), Math.min(Math.max(...values), Math.max(...last) + room)];
  return {
    series: [
      { className: "upper", points: upper },
      { className: "lower", points: lower },
    ],
    band: upper.length > 0 && lower.length > 0,
    x: { name: "iteration" },
    y: { name: scale < 0 ? "gain" : "cost", range },
    empty: "No bounds so far.",
  };
}

/**
 * Returns the gap between the bounds as a share of the larger.
 * @param {{cost?: number | null, lower_bound?: number | null}} step
 */
export function gapOf({ cost, lower_bound: lower }) {
  if (typeof cost !== "number" || typeof lower !== "number") return undefined;
  return cost > lower ? (cost - lower) / Math.max(Math.abs(cost), Math.abs(lower)) : 0;
}

/** @param {Step[][]} histories @param {"iteration" | "seconds"} axis @param {string} curve @returns {Chart} */
function errorChart(histories, axis, curve) {
  // The unbalanced method has no lower bound, and so no gap.
  const marginal = curve === "marginal" || !histories.some((steps) => steps.some((step) => gapOf(step) !== undefined));
  const series = histories.map((steps, index) => ({
    className: `method-${index % 7} lap-${Math.floor(index / 7) % 3}`,
    points: pointsOf(steps, axis, marginal ? (step) => step.marginal_error : gapOf).map(([x, y]) => [
      Math.max(x, axis === "seconds" ? 1e-5 : 1),
      Math.max(y, floor),
    ]),
  }));
  const name = marginal ? "marginal error" : "gap between the bounds, relative";
  return { series, x: { name: axis, log: histories.length > 1 }, y: { name, log: true }, empty: "No steps so far." };
}

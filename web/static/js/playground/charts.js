// The two small charts of a step: a number against the steps, and every point's price.

import { element, svgElement } from "../shared/dom.js";
import { formatNumber, roundTicks } from "../shared/numbers.js";
import { nameOf, sides } from "./types.js";

/** @param {Element} svg @param {number[]} values @param {boolean} logarithmic */
function plotArea(svg, values, logarithmic) {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const [left, right, top, bottom] = [3.2 * rem, svg.clientWidth - 0.7 * rem, 0.6 * rem, svg.clientHeight - 1.4 * rem];
  const warp = logarithmic ? Math.log10 : Number;
  let [low, high] = [Math.min, Math.max].map((extreme) => extreme(...values.map((value) => warp(value))));
  if (logarithmic) [low, high] = [Math.floor(low), Math.floor(high) + 1];
  else if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [low - (Math.abs(low) || 1) / 2, high + (Math.abs(high) || 1) / 2];
  const y = (/** @type {number} */ value) => bottom - ((warp(value) - low) / (high - low)) * (bottom - top);
  const ticks = logarithmic ? roundTicks(low, high, Math.min(4, high - low)).map((power) => 10 ** power) : roundTicks(low, high, 4);
  const guides = ticks.flatMap((tick) => [
    svgElement("line", { class: "pg-guide", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
    svgElement("text", { class: "pg-tick end", x: left - 6, y: y(tick) }, formatNumber(tick, 4)),
  ]);
  const under = (/** @type {number} */ x, /** @type {string} */ text) => svgElement("text", { class: "pg-tick", x, y: bottom + 0.9 * rem }, text);
  return { left, right, y, guides, under };
}

/** @param {Element} svg @param {import("./types.js").Curve} curve */
export function drawCurve(svg, { points, floor = [], logarithmic, title }) {
  const last = points.at(-1) ?? [0, 1];
  const { left, right, y, guides, under } = plotArea(svg, [last, ...points, ...floor].map((point) => point[1]), logarithmic);
  const steps = Math.max(5, last[0]);
  const x = (/** @type {number} */ step) => left + (step / steps) * (right - left);
  /** @param {number[][]} series @param {string} name */
  const trace = (series, name) => [
    svgElement("polyline", { class: name, points: series.map(([step, value]) => `${x(step)},${y(value)}`).join(" ") }),
    ...series.slice(-1).map(([step, value]) => svgElement("circle", { class: name, cx: x(step), cy: y(value), r: 3.5 })),
  ];
  const ticks = roundTicks(0, steps, 4).map((step) => under(x(step), step ? formatNumber(step) : "step 0"));
  svg.ariaLabel = `${title}: now ${formatNumber(last[1])}`;
  svg.replaceChildren(...guides, ...ticks, ...trace(floor, "pg-floor"), ...trace(points, "pg-curve"));
}

/** @param {Element} svg @param {import("./types.js").Prices} prices */
export function drawPrices(svg, { now, before }) {
  const { left, right, y, guides, under } = plotArea(svg, sides.flatMap((side) => [...now[side], ...(before?.[side] ?? [])]), false);
  const count = now.source.length + now.target.length;
  const width = (right - left) / count;
  const marks = sides.flatMap((side) => {
    const x = (/** @type {number} */ k) => left + width * (k + 0.5 + (side === "target" ? now.source.length : 0));
    const names = count <= 16 ? now[side].map((_, k) => under(x(k), nameOf(side, k, now))) : [under(x((now[side].length - 1) / 2), `${side}s`)];
    const path = (/** @type {(price: number, k: number) => string} */ draw) => now[side].map(draw).join("");
    return [
      ...names,
      svgElement("path", { class: `pg-moves ${side}`, d: before ? path((price, k) => `M${x(k)},${y(before[side][k])}V${y(price)}`) : "" }),
      svgElement("path", { class: `pg-prices ${side}`, "stroke-width": Math.min(10, Math.max(3, width)), d: path((price, k) => `M${x(k)},${y(price)}h0`) }),
    ];
  });
  svg.ariaLabel = `The prices of ${count} points`;
  svg.replaceChildren(...guides, ...marks);
}

/** A titled box for a table or a chart. */
export class Panel {
  title = element("figcaption", "");
  note = element("p", "pg-note");
  body = element("div", "pg-panel-body");
  root = element("figure", "pg-panel", this.title, this.body, this.note);

  /** @param {Element} content @param {string} title @param {string} [note] */
  show(content, title, note = "") {
    if (this.body.firstChild !== content) this.body.replaceChildren(content);
    this.title.textContent = title;
    this.note.textContent = note;
    this.root.hidden = false;
  }
}

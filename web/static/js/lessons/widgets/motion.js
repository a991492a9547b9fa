// Widgets that carry each shipment of a plan part of the way, in a straight line.

import { svgElement } from "../../shared/dom.js";
import { clamp, largest, mix } from "../../shared/numbers.js";
import { colorAt, css, journey, valueScale } from "../../shared/palette.js";
import { range, tidy } from "../widget.js";

/** @import { Widget } from "../widget.js" */

/** Adds the slider of time and a button that plays it once. @param {Widget} widget @param {number} start @param {(t: number) => void} draw */
function timeline(widget, start, draw) {
  let frame = 0;
  const show = widget.slider("Time t", range(0, 1, 0.01), start, (t) => {
    cancelAnimationFrame(frame);
    draw(t);
  });
  widget.button("Play", () => {
    const began = performance.now();
    const advance = () => {
      const t = Math.min(1, (performance.now() - began) / 3000);
      show(Number(t.toFixed(2)));
      draw(t);
      if (t < 1) frame = requestAnimationFrame(advance);
    };
    cancelAnimationFrame(frame);
    advance();
  });
  draw(start);
}

const bins = 60;

/** Gathers mass into bins on the line from 0 to 1. @param {number[][]} masses Places and amounts. */
function heights(masses) {
  const levels = new Array(bins + 1).fill(0);
  for (const [x, amount] of masses) {
    const at = clamp(x * bins, 0, bins - 1e-9);
    levels[Math.floor(at)] += amount * (1 - (at % 1));
    levels[Math.floor(at) + 1] += amount * (at % 1);
  }
  return levels;
}

/** Sets a fade beside a morph, for points on a line. @param {Widget} widget */
export async function morph(widget) {
  const { source, target, shipments } = await widget.solve(widget.runs[0]);
  const scaled = (/** @type {number[][]} */ side, share = 1) => side.map(([x, , weight]) => [x, share * weight]);
  const tallest = largest([source, target].flatMap((side) => heights(scaled(side))));
  const outline = (/** @type {number[][]} */ masses) =>
    `M0 50${heights(masses).map((level, k) => `L${(100 * k) / bins} ${50 - (48 * level) / tallest}`).join("")}V50`;
  /** @type {Record<string, (t: number) => number[][]>} */
  const blends = {
    "A fade": (t) => [...scaled(source, 1 - t), ...scaled(target, t)],
    "A morph": (t) => shipments.map(([i, j, amount]) => [mix(source[i][0], target[j][0], t), amount]),
  };
  const drawers = Object.entries(blends).map(([title, blend]) => {
    const now = svgElement("path", { class: "now" });
    const ends = [svgElement("path", { class: "pile", d: outline(scaled(source)) }), svgElement("path", { class: "hole", d: outline(scaled(target)) })];
    widget.panel(title).body.append(svgElement("svg", { class: "hills", viewBox: "0 0 100 51", role: "img", "aria-label": title }, now, ...ends));
    return (/** @type {number} */ t) => {
      now.setAttribute("d", outline(blend(t)));
      now.setAttribute("fill", css(colorAt(journey, t)));
    };
  });
  timeline(widget, 0.5, (t) => drawers.forEach((draw) => draw(t)));
}

/** Moves a cloud of points, each colored by where it ends up from left to right. @param {Widget} widget */
export async function flow(widget) {
  const { source, target, shipments, cost } = await widget.solve(widget.runs[0]);
  widget.say(`Total cost ${tidy(cost, 4)}`);
  const [width, height] = [0, 1].map((axis) => 1.05 * largest([...source, ...target].map((point) => Math.abs(point[axis]))));
  const radius = 1.15 / Math.sqrt(2 * source.length);
  const dots = shipments.map(([, j]) => svgElement("circle", { r: radius, fill: css(colorAt(valueScale, 0.52 + (0.4 * target[j][0]) / width)) }));
  const ends = target.map(([cx, y]) => svgElement("circle", { class: "end", cx, cy: -y, r: radius / 2 }));
  const about = { class: "flow", viewBox: `${-width} ${-height} ${2 * width} ${2 * height}`, role: "img", "aria-label": widget.labels[0] };
  widget.panel(widget.labels[0]).body.append(svgElement("svg", about, ...ends, ...dots));
  timeline(widget, 0, (t) =>
    shipments.forEach(([i, j], k) => {
      dots[k].setAttribute("cx", String(mix(source[i][0], target[j][0], t)));
      dots[k].setAttribute("cy", String(-mix(source[i][1], target[j][1], t)));
    }),
  );
}

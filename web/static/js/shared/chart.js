// A line chart in SVG, with a linear or logarithmic scale on each axis. The style sheet colors it.

import { svgElement } from "./dom.js";
import { formatNumber, roundTicks } from "./numbers.js";

/**
 * @typedef {object} Series
 * @property {string} className
 * @property {number[][]} points
 */

/**
 * @typedef {object} Chart
 * @property {Series[]} series
 * @property {string} xName
 * @property {string} yName
 * @property {boolean} [logX]
 * @property {boolean} [logY]
 * @property {boolean} [band] Whether to shade what lies between the first two series.
 * @property {number[]} [yRange] Lines may leave it.
 * @property {string} empty What to say while there is nothing to draw.
 */

/** @param {HTMLElement} holder @param {Chart} chart */
export function drawChart(holder, chart) {
  const [width, height] = [holder.clientWidth, holder.clientHeight];
  const em = parseFloat(getComputedStyle(holder).fontSize);
  const points = chart.series.flatMap((series) => series.points);
  const svg = svgElement("svg", { width, height, "aria-hidden": "true" });
  holder.replaceChildren(svg);
  if (points.length === 0) {
    svg.append(svgElement("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, chart.empty));
    return;
  }

  const [top, bottom, right] = [2.2 * em, height - 3.2 * em, width - 1.5 * em];
  const y = makeScale(chart.yRange ?? points.map((point) => point[1]), chart.logY, bottom, top, (bottom - top) / (3.2 * em));
  const left = em * (0.8 + 0.58 * Math.max(2, ...y.ticks.map((tick) => tick.text.length)));
  const x = makeScale(
    points.map((point) => point[0]),
    chart.logX,
    left,
    right,
    Math.max(3.5, (right - left) / (6.5 * em)),
  );
  for (const { at, text } of y.ticks) {
    svg.append(
      svgElement("path", { class: "grid", d: `M${left} ${at}H${right}` }),
      svgElement("text", { x: left - 0.5 * em, y: at + 0.35 * em, "text-anchor": "end" }, text),
    );
  }
  for (const { at, text } of x.ticks) {
    svg.append(
      svgElement("path", { class: "grid", d: `M${at} ${top}V${bottom}` }),
      svgElement("text", { x: at, y: bottom + 1.4 * em, "text-anchor": "middle" }, text),
    );
  }
  svg.append(
    svgElement("text", { x: 0, y: em }, chart.yName),
    svgElement("text", { x: (left + right) / 2, y: height - 0.4 * em, "text-anchor": "middle" }, chart.xName),
  );

  // An inner svg clips what it holds.
  const window = { x: 0, y: top - 5, width, height: bottom - top + 10 };
  const plot = svgElement("svg", { ...window, viewBox: Object.values(window).join(" ") });
  const lines = chart.series.map((series) => series.points.map((point) => [x.place(point[0]), y.place(point[1])]));
  if (chart.band)
    plot.append(svgElement("polygon", { class: "band", points: [...lines[0], ...lines[1].toReversed()].join(" ") }));
  lines.forEach((line, k) => {
    if (line.length === 0) return;
    const [cx, cy] = line[line.length - 1];
    plot.append(
      svgElement(
        "g",
        { class: chart.series[k].className },
        svgElement("polyline", { points: line.join(" ") }),
        svgElement("circle", { cx, cy, r: 3.5 }),
      ),
    );
  });
  svg.append(plot);
}

/**
 * @param {number[]} values
 * @param {boolean | undefined} log
 * @param {number} from
 * @param {number} to
 * @param {number} count Of ticks.
 */
function makeScale(values, log, from, to, count) {
  const warp = log ? Math.log10 : (/** @type {number} */ value) => value;
  let [low, high] = [warp(values.reduce((a, b) => Math.min(a, b))), warp(values.reduce((a, b) => Math.max(a, b)))];
  if (log) [low, high] = [Math.floor(low), Math.max(Math.floor(low) + 1, Math.ceil(high))];
  else if (high - low <= 1e-7 * Math.abs(high))
    [low, high] = [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
  const along = (/** @type {number} */ warped) => from + (to - from) * Math.max(-20, Math.min(20, (warped - low) / (high - low)));
  const ticks = roundTicks(low, high, log ? Math.min(count, high - low) : count).map((tick) => ({
    at: along(tick),
    text: log ? powerOfTen(tick) : formatNumber(tick, 9),
  }));
  return { ticks, place: (/** @type {number} */ value) => Number(along(warp(value)).toFixed(1)) };
}

/** @param {number} exponent */
function powerOfTen(exponent) {
  if (Math.abs(exponent) <= 3) return formatNumber(10 ** exponent);
  return `10${[...String(exponent)].map((sign) => (sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)])).join("")}`;
}

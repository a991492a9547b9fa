// What every widget has: panels, controls, a line that tells what happened, and the way to the solvers.

import { element } from "../shared/dom.js";
import { formatNumber } from "../shared/numbers.js";

/** @typedef {{steps: number, seconds: number, cost: number | null, lower: number | null, error: number | null}} Moment */
/** @typedef {{source: number[][], target: number[][], shipments: number[][]}} Layout Points are x, y and a weight. */
/**
 * The server's lessons.Answer.
 * @typedef {Layout & {state: string, title: string, status: string, epsilon: number, steps: number, seconds: number, inner: number,
 *   cost: number, lower: number, history: Moment[], f: number[], g: number[],
 *   plan: number[][], costs: number[][], slack: number[][], kernel: number[][]}} Answer
 */

/** @param {number} i */
export const pileName = (i) => "ABCDEFGHIJKL"[i];

/** Holes are named from the end of the alphabet. @param {number} j @param {number} count */
export const holeName = (j, count) => "OPQRSTUVWXYZ".at(j - count) ?? "";

/** Rounds away the solvers' last digits. @param {number} value */
export const tidy = (value, decimals = 2) => formatNumber(Number(value.toFixed(decimals)), 7);

/** Fetches an address, and turns a refusal into an error with the server's words. @param {string} address @param {RequestInit} [options] */
export async function request(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error("The server did not answer. Check that it is running, then try again.");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  throw new Error(refusal?.error?.message ?? `The server answered with status ${response.status}.`);
}

export class Widget {
  panels = element("div", "panels");
  controls = element("div", "widget-controls");
  status = element("p", "widget-status");

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.runs = this.list("runs");
    this.labels = root.dataset.labels?.split("|") ?? [];
    this.status.role = "status";
    root.append(element("div", "widget-body", this.panels, this.controls, this.status));
  }

  /** Returns the words of a data attribute. @param {string} name */
  list(name) {
    return this.root.dataset[name]?.split(" ") ?? [];
  }

  /**
   * @param {string} run Its name in the lesson's header.
   * @param {Record<string, number | number[]>} [changes]
   * @returns {Promise<Answer>}
   */
  async solve(run, changes = {}) {
    const query = new URLSearchParams(Object.entries(changes).map(([name, value]) => [name, String(value)]));
    return (await request(`${location.pathname}/runs/${run}?${query}`)).json();
  }

  /** Adds a panel, and returns its parts. @param {string} title */
  panel(title) {
    const parts = { title: element("p", "panel-title", title), body: element("div", "panel-body"), note: element("p", "panel-note") };
    this.panels.append(element("div", "panel", parts.title, parts.body, parts.note));
    return parts;
  }

  /** @param {string} text @param {"" | "good" | "bad"} [tone] */
  say(text, tone = "") {
    this.status.textContent = text;
    this.status.dataset.tone = tone;
  }

  /**
   * Returns a function that does the work, one call at a time. Of the calls that come meanwhile only
   * the last counts, so a widget never falls behind the hand.
   * @param {() => Promise<void>} work
   */
  latest(work) {
    let [busy, again] = [false, false];
    return async () => {
      again = true;
      if (busy) return;
      for (busy = true; again; ) {
        again = false;
        await work().catch((error) => this.say(error.message, "bad"));
      }
      busy = false;
    };
  }

  /** @param {string} text @param {() => void} act */
  button(text, act) {
    const button = element("button", { type: "button", className: "button small", textContent: text });
    button.addEventListener("click", act);
    this.controls.append(button);
    return button;
  }

  /**
   * Adds a slider over a list of values, and returns a function that moves it to one of them.
   * @param {string} name
   * @param {number[]} values
   * @param {number} start
   * @param {(value: number) => void} change
   */
  slider(name, values, start, change) {
    const input = element("input", { type: "range", min: "0", max: String(values.length - 1) });
    const shown = element("span", "slider-value");
    shown.ariaHidden = "true";
    const show = (/** @type {number} */ value) => {
      input.valueAsNumber = values.indexOf(value);
      shown.textContent = input.ariaValueText = formatNumber(value);
    };
    input.addEventListener("input", () => {
      show(values[input.valueAsNumber]);
      change(values[input.valueAsNumber]);
    });
    show(start);
    this.controls.append(element("label", "slider", element("span", "", name), input, shown));
    return show;
  }
}

/** Lists the values from `first` to `last`. @param {number} first @param {number} last */
export const range = (first, last, step = 1) =>
  Array.from({ length: Math.round((last - first) / step) + 1 }, (_, k) => Number((first + k * step).toFixed(6)));

/** Calls `redraw` when the element's width changes. @param {Element} watched @param {() => void} redraw */
export function onResize(watched, redraw) {
  let width = watched.clientWidth;
  new ResizeObserver(() => {
    if (width !== (width = watched.clientWidth)) requestAnimationFrame(redraw);
  }).observe(watched);
}

// Hover, tap and brush on a chart whose axes are the two sides.

import { hoverOver, pixelOf, tapReach, toggleSelection, undoWhenScrolled } from "./pointer.js";

/**
 * @param {HTMLElement} chart
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 * @param {(start: number[], end: number[]) => import("./state.js").Selection | null} select Gets one pixel twice, unless it is a drag.
 */
export function followRanges(chart, state, signal, select) {
  /** @type {number[] | null} */
  let start = null;
  let dragged = false;

  chart.addEventListener(
    "pointerdown",
    (event) => {
      if (event.button !== 0) return;
      chart.setPointerCapture(event.pointerId);
      [start, dragged] = [pixelOf(chart, event), false];
    },
    { signal },
  );
  chart.addEventListener(
    "pointermove",
    (event) => {
      const pixel = pixelOf(chart, event);
      if (!start) {
        hoverOver(state, select(pixel, pixel));
        return;
      }
      dragged ||= Math.hypot(pixel[0] - start[0], pixel[1] - start[1]) > tapReach;
      if (dragged) state.set({ selection: select(start, pixel), hover: null });
    },
    { signal },
  );
  chart.addEventListener(
    "pointerup",
    () => {
      if (start && !dragged) toggleSelection(state, select(start, start));
      start = null;
    },
    { signal },
  );
  chart.addEventListener("pointercancel", () => (start = null), { signal });
  undoWhenScrolled(chart, state, signal);
  chart.addEventListener("pointerleave", () => hoverOver(state, null), { signal });
}

// The before-and-after slider of a recolored picture.

import { find } from "./dom.js";

/** @param {HTMLElement} figure @param {import("./state.js").State} state @param {AbortSignal} signal */
export function mountComparison(figure, state, signal) {
  const slider = find(figure, "input", HTMLInputElement);
  const picture = find(figure, "img", HTMLImageElement);
  figure.style.setProperty("--aspect", String(Number(picture.getAttribute("width")) / Number(picture.getAttribute("height"))));
  slider.addEventListener("input", () => state.set({ split: slider.valueAsNumber }), { signal });
  state.watch(
    ["split"],
    () => {
      slider.value = String(state.view.split);
      figure.style.setProperty("--split", `${100 * state.view.split}%`);
    },
    signal,
  );
}

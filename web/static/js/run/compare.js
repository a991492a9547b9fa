// The before-and-after slider of a recolored picture.

import { find } from "../shared/dom.js";

/** @param {HTMLElement} root @param {import("./state.js").State} state @param {AbortSignal} signal */
export function mountComparison(root, state, signal) {
  const slider = find("input", HTMLInputElement, root);
  const picture = find("img", HTMLImageElement, root);
  root.style.setProperty("--aspect", String(Number(picture.getAttribute("width")) / Number(picture.getAttribute("height"))));
  slider.addEventListener("input", () => state.set({ split: slider.valueAsNumber }), { signal });
  state.watch(
    ["split"],
    () => {
      slider.value = String(state.view.split);
      root.style.setProperty("--split", `${100 * state.view.split}%`);
    },
    signal,
  );
}

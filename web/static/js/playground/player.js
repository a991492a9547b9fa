// The buttons that step through a method, and those of the game.

import { element } from "../shared/dom.js";
import { button, enable } from "./controls.js";

/** @typedef {import("./model.js").Model} Model */

const beyondTheEnd = 1e6;

/** @param {Model} model */
export function stepButtons(model) {
  let timer = 0;
  /** Steps since Run was pressed. The first few are slow enough to read, and then the pace picks up. */
  let taken = 0;
  const goTo = (/** @type {number} */ step) => {
    model.running = false;
    model.set({ step });
  };
  const run = button("run", "Run", () => {
    taken = 0;
    model.running = true;
    model.set({ step: model.ended ? 0 : model.state.step + 1 });
  }, "primary");
  const pause = button("pause", "Pause", () => goTo(model.state.step));
  const back = button("back", "Back", () => goTo(model.state.step - 1));
  const step = button("step", "Step", () => goTo(model.state.step + 1));
  const end = button("end", "To the end", () => goTo(beyondTheEnd), "quiet");
  const reset = button("reset", "Reset", () => goTo(0), "quiet");
  const root = element("div", "row pg-player", run, pause, back, step, end, reset);

  model.listeners.push(() => {
    const { state, running, settled } = model;
    root.hidden = state.mode !== "step" || !model.shows("steps");
    enable(run, !running);
    enable(pause, running);
    for (const control of [back, reset]) enable(control, state.step > 0);
    for (const control of [step, end]) enable(control, !(settled && model.ended));
    if (running && settled && !root.hidden) {
      timer ||= setTimeout(() => {
        timer = 0;
        model.set({ step: model.state.step + 1 + Math.floor(Math.max(0, ++taken - 40) ** 2 / 200) });
      }, Math.max(50, 1300 * 0.85 ** taken));
    } else {
      clearTimeout(timer);
      timer = 0;
    }
  });
  return root;
}

/** @param {Model} model */
export function gameButtons(model) {
  const hintOf = () => (model.settled ? model.views[0]?.game?.hint : undefined);
  const hint = button("hint", "Hint", () => {
    model.hinting = true;
    model.announce();
  }, "primary");
  const follow = button("follow", "Make that move", () => model.edit({ shipped: hintOf()?.shipped ?? [] }));
  const undo = button("take-back", "Undo", () => model.undo(), "quiet");
  const reset = button("restart", "Reset", () => model.edit({ shipped: [] }), "quiet");
  const help = element("p", "hint", "Pick a source and a target to fill their route. Pick them again to empty it.");
  const root = element("div", "row pg-player", hint, follow, undo, reset, help);
  model.listeners.push(() => {
    root.hidden = model.state.mode !== "beat";
    enable(hint, hintOf());
    enable(follow, model.hinting);
    enable(undo, model.past.at(-1)?.state.mode === "beat");
    enable(reset, model.state.shipped.length);
  });
  return root;
}

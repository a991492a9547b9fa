// The playground's stepper, on a run of the lesson. With several runs, the reader picks one.

import { mountPlayground } from "../../playground/mount.js";
import { element } from "../../run/dom.js";

/** @import { Figure } from "../figure.js" */

/** @param {Figure} figure */
export async function steps(figure) {
  const answers = await Promise.all(figure.runs.map((run) => figure.solve(run)));
  const holders = answers.map(({ state, title }) => {
    const holder = element("div", "stepper");
    figure.panels.append(holder);
    mountPlayground(holder, `${state}&mode=step`, { controls: ["steps", "tables"], label: title });
    return holder;
  });
  if (answers.length === 1) return;
  const pick = (/** @type {number} */ picked) =>
    holders.forEach((holder, k) => {
      holder.hidden = k !== picked;
      buttons[k].ariaPressed = String(k === picked);
    });
  const buttons = answers.map(({ title }, k) => figure.button(title, () => pick(k)));
  figure.panels.before(figure.controls);
  pick(0);
}

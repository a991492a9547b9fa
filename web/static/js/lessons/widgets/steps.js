// The playground's stepper, on a run of the lesson. With several runs, the reader picks one.

import { mountPlayground } from "../../playground/mount.js";
import { element } from "../../shared/dom.js";

/** @import { Widget } from "../widget.js" */

/** @param {Widget} widget */
export async function steps(widget) {
  const answers = await Promise.all(widget.runs.map((run) => widget.solve(run)));
  const holders = answers.map(({ state, title }) => {
    const holder = element("div", "stepper");
    widget.panels.append(holder);
    mountPlayground(holder, `${state}&mode=step`, { controls: ["steps", "tables"], label: title });
    return holder;
  });
  if (answers.length === 1) return;
  const pick = (/** @type {number} */ picked) =>
    holders.forEach((holder, k) => {
      holder.hidden = k !== picked;
      buttons[k].ariaPressed = String(k === picked);
    });
  const buttons = answers.map(({ title }, k) => widget.button(title, () => pick(k)));
  widget.panels.before(widget.controls);
  pick(0);
}

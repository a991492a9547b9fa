// The reader sets the holes' prices. The server gives each pile the highest price that they allow.

import { element } from "../../shared/dom.js";
import { showMatrix, slackMatrix } from "../matrix.js";
import { holeName, range, tidy } from "../widget.js";

/** @import { Widget } from "../widget.js" */

/** @param {number[][]} points @param {number[]} prices */
const terms = (points, prices) => points.map((point, k) => `${tidy(point[2])}×${tidy(prices[k])}`).join(" + ");

/** @param {Widget} widget */
export async function prices(widget) {
  const best = await widget.solve(widget.runs[0]);
  let chosen = best.g.map(() => 0);
  const [table, meter] = [widget.panel("Slack: each route’s cost, less both its prices"), widget.panel("The carrier’s income")];
  const [bar, working] = [element("div", "meter-bar"), element("p", "meter-sum")];
  meter.body.append(element("div", "meter", bar), element("p", "meter-end", `the best plan costs ${tidy(best.cost)}`), working);
  const update = widget.latest(async () => {
    const answer = await widget.solve(widget.runs[0], { prices: chosen });
    showMatrix(table.body, answer, slackMatrix(answer));
    bar.style.width = `${(100 * Math.max(0, answer.lower)) / best.cost}%`;
    bar.textContent = tidy(answer.lower);
    working.replaceChildren(
      element("div", "", "Loads × price at each pile and hole:"),
      element("span", "source-text", terms(answer.source, answer.f)),
      " + ",
      element("span", "target-text", terms(answer.target, answer.g)),
    );
    if (answer.lower > best.cost - 1e-6) widget.say(`The bounds meet at ${tidy(best.cost)}. No plan is cheaper, and no prices earn more.`, "good");
    else widget.say(`These prices prove that every plan costs at least ${tidy(answer.lower)}.`);
  });
  const sliders = chosen.map((_, j) =>
    widget.slider(`Price at ${holeName(j, chosen.length)}`, range(0, 6), 0, (price) => {
      chosen[j] = price;
      update();
    }),
  );
  meter.body.append(widget.controls);
  widget.button("Use the solver’s prices", () => {
    chosen = best.g.map((price) => Number(price.toFixed(6)));
    sliders.forEach((show, j) => show(chosen[j]));
    update();
  });
  await update();
}

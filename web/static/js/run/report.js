// Says in words and numbers where a selection's mass goes, or where it comes from.

import { element } from "../shared/dom.js";
import { counted, formatNumber, formatShare, largest } from "../shared/numbers.js";
import { swatch } from "./layers.js";
import { placeName, pointName } from "./names.js";
import { otherSide } from "./scene.js";

/** @import {Scene} from "./scene.js" */
/** @import {Answer} from "./selection.js" */
/** @import {SideName} from "./state.js" */

const mostRows = 5;

/** @param {Scene} scene @param {Answer} answer @returns {HTMLElement[]} */
export function reportOn(scene, answer) {
  const parts = [summary(scene, answer)];
  const { side, points, partners } = answer;
  // A sample says little about any one partner, unless it hits each of them often.
  const telling = !scene.sampled || answer.shipments.length >= 10 * partners.length;
  const listed =
    telling &&
    (scene[otherSide(side)].labels || scene.view === "matrix" || points.length === 1 || partners.length <= 2 * mostRows);
  if (partners.length > 0 && listed) parts.push(partnerTable(scene, answer));
  else if (partners.length > 0 && !scene.projected && scene.view !== "matrix") parts.push(middles(scene, answer));
  if (scene.sampled)
    parts.push(
      element(
        "p",
        "hint",
        "The amount is exact. The rest is approximate: it comes from a sample of this dense plan, whose pairs are in plan.csv.",
      ),
    );
  return parts;
}

/** @param {Scene} scene @param {SideName} side @param {number} count */
function countedPoints(scene, side, count) {
  const { grid } = scene[side];
  if (grid) return grid.block > 1 ? `${counted(count, "block")} of ${grid.block ** 2} cells` : counted(count, "cell");
  if (scene.view === "matrix") return counted(count, side === "source" ? "row" : "column");
  return counted(count, scene.colors ? "color" : "point");
}

/** @param {Scene} scene @param {string} name */
const withSwatch = (scene, name) => (scene.colors ? [swatch("legend-dot", name), name] : [name]);

/** @param {Scene} scene @param {Answer} answer */
function summary(scene, { side, points, partners, shipments }) {
  const { weight, moved, unit, total, potential } = scene[side];
  const { mass, cost } = scene.plan;
  const held = points.reduce((sum, i) => sum + weight[i], 0);
  const sent = moved.length ? points.reduce((sum, i) => sum + moved[i], 0) : held;
  const carried = shipments.reduce((sum, k) => sum + mass[k], 0);
  const paid = shipments.reduce((sum, k) => sum + mass[k] * cost[k], 0);
  const one = points.length === 1;
  const about = scene.sampled ? "about " : "";

  const subject = element(
    "strong",
    `${side}-text`,
    ...(one ? withSwatch(scene, pointName(scene, side, points[0])) : [countedPoints(scene, side, points.length)]),
  );
  const verb = (side === "source" ? "send" : "get") + (one ? "s" : "");
  const amount = element("strong", "", formatNumber(sent * unit));
  amount.dataset.amount = String(sent * unit);
  let share = moved.length ? `against a weight of ${formatNumber(held * unit)}` : `${formatShare(held / total)} of the ${side}`;
  if (scene.partial) {
    const left = `${formatNumber((held - sent) * unit)} ${side === "source" ? "left" : "short"}`;
    share = held - sent > 1e-6 * held ? `of ${formatNumber(held * unit)}, so ${left}` : "in full";
  }
  const others = element("strong", `${otherSide(side)}-text`, countedPoints(scene, otherSide(side), partners.length));
  const words = [subject, ` ${verb} `, amount, ` (${share})`];
  if (partners.length > 0) {
    if (!scene.sampled) words.push(side === "source" ? " to " : " from ", others);
    words.push(
      `, at ${partners.length > 1 || scene.sampled ? "an average" : "a"} ${scene.gains ? "gain" : "cost"} of ${about}${formatNumber(paid / carried, 3)}${scene.costUnit} a unit`,
    );
  }
  words.push(".");
  const price = potential[points[0]];
  const onlyRounding = Math.abs(price) < 1e-11 * Math.max(largest(cost), Math.abs(cost[0]));
  if (one && Number.isFinite(price)) words.push(` Its potential is ${formatNumber(onlyRounding ? 0 : price, 3)}.`);
  return element("p", "", ...words);
}

/** @param {Scene} scene @param {Answer} answer */
function partnerTable(scene, { side, partners, shared, shipments }) {
  const other = otherSide(side);
  const { plan } = scene;
  const top = [...partners]
    .sort((a, b) => shared[b] - shared[a])
    .slice(0, partners.length > mostRows + 1 ? mostRows : mostRows + 1);
  const paid = new Map(top.map((point) => [point, 0]));
  for (const k of shipments) {
    const sum = paid.get(plan[other][k]);
    if (sum !== undefined) paid.set(plan[other][k], sum + plan.mass[k] * plan.cost[k]);
  }
  /** @param {"th" | "td"} tag @param {(Node | string)[]} name @param {string[]} numbers */
  const row = (tag, name, numbers) =>
    element("tr", "", element(tag, "", ...name), ...numbers.map((number) => element(tag, "number", number)));
  const amount = (/** @type {number} */ mass) =>
    (scene.sampled ? "≈ " : "") + formatNumber(mass * scene[side].unit, scene.sampled ? 2 : 4);
  const rows = top.map((point) =>
    row("td", withSwatch(scene, pointName(scene, other, point)), [
      amount(shared[point]),
      formatNumber((paid.get(point) ?? 0) / shared[point], 3) + scene.costUnit,
    ]),
  );
  if (partners.length > top.length) {
    const rest = partners.reduce((sum, point) => (paid.has(point) ? sum : sum + shared[point]), 0);
    rows.push(row("td", [`${formatNumber(partners.length - top.length)} more`], [amount(rest), ""]));
  }
  return element(
    "table",
    "",
    element("thead", "", row("th", [side === "source" ? "To" : "From"], ["Amount", scene.gains ? "Unit gain" : "Unit cost"])),
    element("tbody", "", ...rows),
  );
}

/**
 * Names the center of mass at both ends, where the partners are too many to list.
 * @param {Scene} scene
 * @param {Answer} answer
 */
function middles(scene, { shipments }) {
  const { plan } = scene;
  const carried = shipments.reduce((sum, k) => sum + plan.mass[k], 0);
  /** @param {SideName} side */
  const middle = (side) =>
    withSwatch(
      scene,
      placeName(
        scene,
        [0, 1, 2].map(
          (axis) =>
            shipments.reduce((sum, k) => sum + plan.mass[k] * scene[side].position[3 * plan[side][k] + axis], 0) / carried,
        ),
      ),
    );
  return element("p", "hint", "Its center moves from ", ...middle("source"), " to ", ...middle("target"), ".");
}

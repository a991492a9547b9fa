// Controls that show each guess about a file and change it. They only write to the form's own fields.

import { element } from "../shared/dom.js";
import { field, setField } from "./form.js";

/** @typedef {{value: string, label: string}} Choice */

/** @type {Record<string, string>} */
const readAsLabels = { grid: "Grid", points: "Points", colors: "Colors" };

const massChoices = [
  { value: "bright", label: "Bright" },
  { value: "dark", label: "Dark" },
  { value: "alpha", label: "Opaque" },
];

/** More columns than this are typed under Options, where a list is easier than a wall of buttons. */
const mostColumnButtons = 64;

/**
 * @param {HTMLElement} container
 * @param {string} side
 * @param {import("./reading.js").Guesses} guesses
 */
export function showGuesses(container, side, guesses) {
  const focused = container.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const rows = [];
  const canBe = (guesses.can_be ?? []).map((value) => ({ value, label: readAsLabels[value] ?? value }));
  if (canBe.length > 1) rows.push(...pickOne(`${side}_as`, "Read as", canBe, guesses.as));
  if (guesses.mass) rows.push(...pickOne(`${side}_mass`, "The mass is", massChoices, guesses.mass));

  const numeric = (guesses.columns ?? []).flatMap(({ name, numeric }, i) => (numeric ? [{ value: String(i + 1), label: name }] : []));
  if (numeric.length > 1) {
    if (numeric.length <= mostColumnButtons) rows.push(...pickCoordinates(side, numeric, guesses));
    rows.push(...pickWeight(side, numeric, guesses));
  }
  container.replaceChildren(...rows);
  container.hidden = rows.length === 0;
  if (focused) document.getElementById(focused)?.focus();
}

/**
 * @param {string} name
 * @param {string} label
 * @param {Choice[]} choices
 * @param {string | undefined} current
 */
function pickOne(name, label, choices, current) {
  return strip(name, label, "radio", choices, [current], (input) => {
    // Columns mean nothing to a grid.
    if (name.endsWith("_as")) for (const suffix of ["_columns", "_weight"]) field(name.replace("_as", suffix)).value = "";
    setField(name, input.value);
  });
}

/**
 * @param {string} side
 * @param {Choice[]} columns
 * @param {import("./reading.js").Guesses} guesses
 */
function pickCoordinates(side, columns, guesses) {
  // The order is that of the axes, so longitude stays before latitude.
  let picked = (guesses.coordinates ?? []).map(String);
  let weight = String(guesses.weight || "none");
  return strip(`${side}_columns`, "Coordinates", "checkbox", columns, picked, (input) => {
    const next = input.checked ? [...picked, input.value] : picked.filter((value) => value !== input.value);
    if (next.length === 0) {
      input.checked = true; // A point needs at least one coordinate.
      return;
    }
    picked = next;
    if (picked.includes(weight)) weight = "none";
    setColumns(side, picked, weight);
  });
}

/**
 * @param {string} side
 * @param {Choice[]} columns
 * @param {import("./reading.js").Guesses} guesses
 */
function pickWeight(side, columns, guesses) {
  const current = String(guesses.weight || "none");
  const choices = [{ value: "none", label: "Equal for all points" }, ...columns];
  const options = choices.map(({ value, label }) => new Option(label, value, false, value === current));
  const menu = element("select", { id: `guess-${side}_weight` }, ...options);
  menu.addEventListener("change", () => {
    setColumns(side, (guesses.coordinates ?? []).map(String).filter((value) => value !== menu.value), menu.value);
  });
  return [element("label", { htmlFor: menu.id }, "Weight"), menu];
}

/**
 * Sets both, so that changing one guess does not make the server guess the other anew.
 * @param {string} side
 * @param {string[]} coordinates
 * @param {string} weight
 */
function setColumns(side, coordinates, weight) {
  field(`${side}_weight`).value = weight;
  setField(`${side}_columns`, coordinates.join(","));
}

/**
 * @param {string} name
 * @param {string} label
 * @param {"radio" | "checkbox"} type
 * @param {Choice[]} choices
 * @param {(string | undefined)[]} picked
 * @param {(input: HTMLInputElement) => void} onChange
 */
function strip(name, label, type, choices, picked, onChange) {
  const group = element("fieldset", { className: "segmented", ariaLabel: label });
  for (const choice of choices) {
    const { value } = choice;
    const input = element("input", { type, value, id: `guess-${name}-${value}`, name: `guess-${name}`, checked: picked.includes(value) });
    input.setAttribute("form", ""); // Radio buttons need a name, but this one must not be sent.
    input.addEventListener("change", () => onChange(input));
    group.append(element("label", "", input, choice.label));
  }
  return [element("span", { ariaHidden: "true" }, label), group];
}

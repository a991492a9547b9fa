// Recognizes a table of costs wherever it was put, and gives it the top of the form.

import { post } from "../shared/api.js";
import { find } from "../shared/dom.js";

/** @import {Slot} from "./slot.js" */

/** Asks the server, for a file that has no slot yet. @param {File} file */
export async function isCostTable(file) {
  const body = new FormData();
  body.set("source", file);
  const { answer } = await post("/api/v1/readings", body);
  return Boolean(/** @type {import("./reading.js").Reading | undefined} */ (answer)?.cost_table);
}

/** @param {Slot[]} sides @param {Slot} matrix */
export function recognizeCostTables(sides, matrix) {
  const [top, fold] = [find("#matrix-top", HTMLElement), find("#matrix", HTMLDetailsElement)];
  const undoButton = find("#not-costs", HTMLButtonElement);
  /** The side that each recognized file was taken from. @type {WeakMap<File, Slot>} */
  const origins = new WeakMap();

  for (const side of sides) {
    side.addEventListener("reading", () => {
      const { file } = side;
      if (!file || !side.reading?.cost_table) return;
      origins.set(file, side);
      side.setFile(undefined);
      matrix.setFile(file);
    });
  }

  undoButton.addEventListener("click", () => {
    const { file } = matrix;
    const side = file && origins.get(file);
    matrix.setFile(undefined);
    side?.setFile(file, ["points"]); // Saying how to read it keeps it a side.
    side?.input.focus();
  });

  matrix.addEventListener("file", () => {
    undoButton.hidden = !matrix.file || !origins.has(matrix.file);
    fold.hidden = Boolean(matrix.file);
    const holder = matrix.file ? top : find(".option-group", HTMLElement, fold);
    if (matrix.element.parentElement === holder) return;
    const hadFocus = matrix.element.contains(document.activeElement);
    holder.append(matrix.element);
    if (hadFocus) matrix.input.focus({ preventScroll: true });
    if (matrix.file) matrix.element.scrollIntoView({ block: "nearest" });
  });
}

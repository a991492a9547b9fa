// Sorts the table of shipments by the column whose heading is pressed, and marks the selected rows.

import { findAll } from "../shared/dom.js";

const byName = new Intl.Collator(undefined, { numeric: true });

/** @param {HTMLTableElement} table @param {import("./state.js").State} state @param {AbortSignal} signal */
export function mountShipments(table, state, signal) {
  const headings = findAll("thead th", HTMLTableCellElement, table);
  const [body] = table.tBodies;

  headings.forEach((heading, column) =>
    heading.querySelector("button")?.addEventListener(
      "click",
      () => {
        const numeric = heading.classList.contains("number");
        const rising = heading.ariaSort ? heading.ariaSort === "descending" : !numeric;
        for (const other of headings) other.removeAttribute("aria-sort");
        heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
        /** @param {HTMLElement} a @param {HTMLElement} b */
        const compare = (a, b) =>
          numeric ? Number(a.dataset.value) - Number(b.dataset.value) : byName.compare(a.textContent ?? "", b.textContent ?? "");
        body.append(...[...body.rows].sort((a, b) => (rising ? 1 : -1) * compare(a.cells[column], b.cells[column])));
      },
      { signal },
    ),
  );

  state.watch(
    ["selection"],
    () => {
      const { selection } = state.view;
      for (const row of body.rows)
        row.classList.toggle("selected", selection?.shape === "point" && row.dataset[selection.side] === String(selection.at[0]));
    },
    signal,
  );
}

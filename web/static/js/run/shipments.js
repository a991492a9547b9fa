// The shipping list. The server filters, groups, sorts and pages it, so that a long one is never all on the page.

import { find, findAll } from "../shared/dom.js";
import { listQuery } from "./state.js";

/** How long the typing must rest before the list follows, in milliseconds. */
const typingPause = 150;

/** @param {HTMLElement} section @param {import("./state.js").State} state @param {AbortSignal} signal */
export function mountShipments(section, state, signal) {
  const form = find("form", HTMLFormElement, section);
  const tables = find("[data-list-tables]", HTMLElement, section);
  const status = find("[data-list-status]", HTMLElement, section);
  let request = new AbortController();
  let timer = 0;

  function markSelection() {
    const { selection } = state.view;
    for (const row of findAll("tbody tr", HTMLElement, tables))
      row.classList.toggle("selected", selection?.shape === "point" && row.dataset[selection.side] === String(selection.at[0]));
  }

  /** @param {URLSearchParams} query */
  async function show(query) {
    state.set({ list: listQuery(query) });
    request.abort();
    const mine = (request = new AbortController());
    tables.ariaBusy = "true";
    const html = await fetch(state.link(), { signal: mine.signal })
      .then((response) => response.text())
      .catch(() => "");
    if (mine.signal.aborted) return;
    tables.ariaBusy = "false";
    const page = new DOMParser().parseFromString(html, "text/html");
    const fresh = page.querySelector("[data-list-tables]");
    status.textContent = page.querySelector("[data-list-status]")?.textContent ?? "The list could not be loaded. Try again.";
    if (!fresh) return;
    const focused = tables.contains(document.activeElement) ? document.activeElement?.id : undefined;
    tables.replaceChildren(...fresh.childNodes);
    if (focused) (document.getElementById(focused) ?? find(".shipments", HTMLElement, tables)).focus({ preventScroll: true });
    markSelection();
  }

  function followForm() {
    const query = new URLSearchParams(state.view.list);
    for (const name of ["find", "group"]) query.set(name, String(new FormData(form).get(name)));
    query.delete("page");
    clearTimeout(timer);
    timer = setTimeout(() => show(query), typingPause);
  }

  form.addEventListener("input", followForm, { signal });
  form.addEventListener("submit", (event) => event.preventDefault(), { signal });
  tables.addEventListener(
    "click",
    (event) => {
      const link = event.target instanceof Element ? event.target.closest("a[data-list]") : null;
      if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      show(new URLSearchParams(link.search));
    },
    { signal },
  );
  state.watch(["selection"], markSelection, signal);
}

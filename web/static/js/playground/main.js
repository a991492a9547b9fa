// The playground's own page, and its embedded form. The address always holds the whole state.

import { find } from "../shared/dom.js";
import { mountPlayground } from "./mount.js";
import { setUpSharing } from "./share.js";
import { writeState } from "./state.js";

/** Browsers refuse to rewrite the address many times a second. */
const addressDelay = 350;

const host = find("[data-playground]", HTMLElement);
const model = mountPlayground(host, location.search, { methods: JSON.parse(host.dataset.methods ?? "[]"), modesIn: document.querySelector("[data-modes]") ?? undefined });
const sharing = document.querySelector("[data-share]");
const fullPage = document.querySelector("[data-full-page]");
if (sharing instanceof HTMLElement) setUpSharing(sharing, model);

let timer = 0;
model.listeners.push(() => {
  document.documentElement.classList.toggle("large-type", model.state.large);
  if (fullPage instanceof HTMLAnchorElement) fullPage.search = writeState({ ...model.state, hide: [] });
  timer ||= setTimeout(() => {
    timer = 0;
    history.replaceState(null, "", `?${writeState(model.state)}`);
  }, addressDelay);
});
model.announce();

document.addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.key !== "z" || typing) return;
  event.preventDefault();
  model.undo();
});

import { find } from "../shared/dom.js";
import { forgetRun, recentRuns } from "../shared/recent.js";

const section = find("#recent", HTMLElement);
const rowTemplate = find("template", HTMLTemplateElement, section);

/** @type {[Intl.RelativeTimeFormatUnit, number][]} */
const secondsIn = [["year", 31_536_000], ["month", 2_592_000], ["day", 86_400], ["hour", 3600], ["minute", 60]];

export function setUpRecentList() {
  window.addEventListener("pageshow", showRecentRuns);
  window.addEventListener("storage", showRecentRuns); // A run was opened in another tab.
  showRecentRuns();
}

function showRecentRuns() {
  const runs = recentRuns();
  section.hidden = runs.length === 0;
  find("ul", HTMLElement, section).replaceChildren(...runs.map(row));
}

/** @param {import("../shared/recent.js").RecentRun} run */
function row({ id, title, seen }) {
  const item = document.importNode(rowTemplate.content, true);
  Object.assign(find("a", HTMLAnchorElement, item), { href: `/runs/${encodeURIComponent(id)}`, textContent: title || "Untitled run" });
  find("time", HTMLTimeElement, item).textContent = ago(seen);
  const forget = find("button", HTMLButtonElement, item);
  forget.ariaLabel = `Take ${title} off this list`;
  forget.addEventListener("click", () => {
    forgetRun(id);
    showRecentRuns();
    find("h2", HTMLElement, section).focus();
  });
  return item;
}

/** @param {number} moment */
function ago(moment) {
  const seconds = (Date.now() - moment) / 1000;
  const unit = secondsIn.find(([, length]) => seconds >= length);
  return unit ? new Intl.RelativeTimeFormat("en", { numeric: "auto" }).format(-Math.floor(seconds / unit[1]), unit[0]) : "just now";
}

// The runs that this browser has opened lately. The list never leaves the browser.

/**
 * @typedef {object} RecentRun
 * @property {string} id
 * @property {string} title
 * @property {number} seen When it was last opened, in milliseconds since 1970.
 */

const storageKey = "earthmover.recent.v1";
const longestList = 12;

/** @returns {RecentRun[]} The newest first. */
export function recentRuns() {
  try {
    return JSON.parse(localStorage.getItem(storageKey) ?? "[]").filter(isRecentRun);
  } catch {
    return []; // Storage is switched off, or holds something else.
  }
}

/** @param {{id: string, title: string}} run */
export function rememberRun({ id, title }) {
  const others = recentRuns().filter((run) => run.id !== id);
  store([{ id, title, seen: Date.now() }, ...others].slice(0, longestList));
}

/** @param {string} id */
export function forgetRun(id) {
  store(recentRuns().filter((run) => run.id !== id));
}

/** @param {Partial<RecentRun> | null} run */
function isRecentRun(run) {
  return typeof run?.id === "string" && typeof run.title === "string" && Number.isFinite(run.seen);
}

/** @param {RecentRun[]} runs */
function store(runs) {
  try {
    localStorage.setItem(storageKey, JSON.stringify(runs));
  } catch {
    // The list is a convenience: a browser that refuses storage does without it.
  }
}

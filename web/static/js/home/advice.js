// The API's notes and refusals name its fields. A person sees the form's labels, so say those.

import { runForm } from "./form.js";

/** @type {{pattern: string, labels: Record<string, string>}} The pattern is explained in server/page_advice.go. */
const glossary = JSON.parse(runForm.dataset.glossary ?? "");
const mentions = new RegExp(glossary.pattern, "g");
const labels = new Map(Object.entries(glossary.labels));

/** @param {string} text */
export function reword(text) {
  return text.replace(mentions, (mention, verb = "", afterVerb = "", alone = "", joint = "", value = "") => {
    const field = afterVerb + alone;
    if (!labels.has(field)) return mention;
    const choice = labels.get(`${field}=${value}`);
    return `${verb}“${labels.get(field)}”${joint}${choice ? `“${choice}”` : value}`;
  });
}

// The form that starts a run, and its fields.

import { find } from "../shared/dom.js";

export const runForm = find("#run-form", HTMLFormElement);

/** @param {string} name A field of the API, other than a file or the method. */
export function field(name) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (find(`#field-${name}`, HTMLElement));
}

/**
 * Sets a field as if a person had.
 * @param {string} name
 * @param {string} value
 */
export function setField(name, value) {
  field(name).value = value;
  field(name).dispatchEvent(new Event("change", { bubbles: true }));
}

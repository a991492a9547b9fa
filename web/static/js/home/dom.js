/**
 * Finds an element that the page's template is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} root
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} at ${selector}.`);
  return element;
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} root
 * @returns {T[]}
 */
export function findAll(selector, type, root = document) {
  return [...root.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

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

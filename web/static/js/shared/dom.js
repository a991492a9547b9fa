// Small helpers for finding and making elements. Text always goes in as text, never as markup.

/**
 * Finds an element that the template always has.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} root
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} at ${selector}.`);
  return found;
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} root
 * @returns {T[]}
 */
export function findAll(selector, type, root = document) {
  return [...root.querySelectorAll(selector)].flatMap((found) => (found instanceof type ? [found] : []));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Partial<HTMLElementTagNameMap[Tag]>} properties A string is the class.
 * @param {...(Node | string)} children
 */
export function element(tag, properties = "", ...children) {
  const made = document.createElement(tag);
  if (properties) Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

/**
 * Clears a canvas and fits its pixels to its size on the page. The context then draws in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} [sharpest] The most device pixels to spend on one CSS pixel.
 */
export function freshContext(canvas, sharpest = 2) {
  const ratio = Math.min(devicePixelRatio, sharpest);
  const width = Math.round(canvas.clientWidth * ratio);
  const height = Math.round(canvas.clientHeight * ratio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = contextOf(canvas);
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.scale(ratio, ratio);
  context.globalAlpha = 1;
  return context;
}

/**
 * Returns a function that has `draw` called at the next frame, once however often it is asked.
 * @param {() => void} draw
 * @param {AbortSignal} signal
 */
export function oncePerFrame(draw, signal) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      if (!signal.aborted) draw();
    });
  };
}

/**
 * Calls `redraw` at first, and whenever the element's size or the color scheme changes.
 * @param {Element} watched
 * @param {() => void} redraw
 * @param {AbortSignal} signal
 */
export function onLookChange(watched, redraw, signal) {
  const observer = new ResizeObserver(redraw);
  observer.observe(watched);
  signal.addEventListener("abort", () => observer.disconnect());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw, { signal });
}

// A block of pixels that a painter fills by hand, which is quick with or without a graphics card.

import { contextOf } from "../../shared/dom.js";

const canvas = document.createElement("canvas");
let memory = new Uint32Array(0);

/** Returns transparent pixels, which hold until the next call. @param {number} width @param {number} height */
export function blankPixels(width, height) {
  if (memory.length < width * height) memory = new Uint32Array(width * height);
  return memory.subarray(0, width * height).fill(0);
}

/**
 * Draws the pixels last handed out, each `size` wide, with their corner at (left, top).
 * @param {CanvasRenderingContext2D} context
 * @param {{width: number, height: number, left: number, top: number, size: number}} frame
 */
export function showPixels(context, { width, height, left, top, size }) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  contextOf(canvas).putImageData(new ImageData(new Uint8ClampedArray(memory.buffer, 0, 4 * width * height), width), 0, 0);
  context.drawImage(canvas, left, top, width * size, height * size);
}

/** Returns a function that hands out one reused array, filled with a value. */
export function reusedFloats() {
  let floats = new Float32Array(0);
  return (/** @type {number} */ length, value = 0) => {
    if (floats.length < length) floats = new Float32Array(length);
    return floats.subarray(0, length).fill(value);
  };
}

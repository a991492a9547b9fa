// The ways to move the camera. Each returns a new one.

import { clamp } from "./numbers.js";
import { deepestZoom } from "./state.js";

/** @import {Lens} from "./lens.js" */
/** @import {Camera} from "./state.js" */

/** Moves the picture by so many pixels, but never out of sight. @param {Camera} camera @param {Lens} lens @param {number} right @param {number} down */
export function panned(camera, lens, right, down) {
  // The lens lags behind the camera until the next frame.
  const gain = camera.zoom / lens.zoom;
  return { ...camera, x: clamp(camera.x - right / (lens.scaleX * gain), -0.6, 0.6), y: clamp(camera.y + down / (lens.scaleY * gain), -0.6, 0.6) };
}

/** Zooms around a pixel, which stays where it is. @param {Camera} camera @param {Lens} lens @param {number} factor @param {number[]} pixel */
export function zoomed(camera, lens, factor, pixel = [lens.width / 2, lens.height / 2]) {
  const [x, y] = pixel;
  const zoom = clamp(camera.zoom * factor, 1, deepestZoom);
  if (zoom === 1) return { ...camera, zoom, x: 0, y: 0 };
  const drift = 1 - zoom / camera.zoom;
  return panned({ ...camera, zoom }, lens, (x - lens.width / 2) * drift, (y - lens.height / 2) * drift);
}

/** Turns a 3-D scene as if it were dragged by so many pixels. @param {Camera} camera @param {Lens} lens @param {number} right @param {number} down */
export function turned(camera, lens, right, down) {
  const perPixel = 4 / Math.min(lens.width, lens.height);
  return { ...camera, yaw: (camera.yaw + right * perPixel) % (2 * Math.PI), pitch: clamp(camera.pitch + down * perPixel, -1.9, 1.55) };
}

// The ways to move the camera. Each returns a new one.

import { clamp } from "./numbers.js";
import { asInAddress, deepestZoom } from "./state.js";

/** @import {Lens} from "./lens.js" */
/** @import {Camera} from "./state.js" */

/**
 * Moves the picture by so many pixels, but never out of sight.
 * @param {Camera} camera
 * @param {Lens} lens
 * @param {number} right
 * @param {number} down
 */
export function panned(camera, lens, right, down) {
  // The lens lags behind the camera until the next frame.
  const gain = camera.zoom / lens.zoom;
  const [x, y] = [camera.x - right / (lens.scaleX * gain), camera.y + down / (lens.scaleY * gain)].map((value) =>
    asInAddress(clamp(value, -0.6, 0.6)),
  );
  return { ...camera, x, y };
}

/**
 * Zooms around a pixel, which stays where it is.
 * @param {Camera} camera
 * @param {Lens} lens
 * @param {number} factor
 * @param {number[]} pixel
 */
export function zoomed(camera, lens, factor, pixel = [lens.width / 2, lens.height / 2]) {
  const [x, y] = pixel;
  const zoom = asInAddress(clamp(camera.zoom * factor, 1, deepestZoom));
  if (zoom === 1) return { ...camera, zoom, x: 0, y: 0 };
  const drift = 1 - zoom / camera.zoom;
  return panned({ ...camera, zoom }, lens, (x - lens.width / 2) * drift, (y - lens.height / 2) * drift);
}

/**
 * Turns a 3-D scene as if it were dragged by so many pixels.
 * @param {Camera} camera
 * @param {Lens} lens
 * @param {number} right
 * @param {number} down
 */
export function turned(camera, lens, right, down) {
  const perPixel = 4 / Math.min(lens.width, lens.height);
  const [yaw, pitch] = [(camera.yaw + right * perPixel) % (2 * Math.PI), clamp(camera.pitch + down * perPixel, -1.9, 1.55)].map(
    asInAddress,
  );
  return { ...camera, yaw, pitch };
}

// The keyboard on a stage: arrows move the selection, and with Shift the camera.

import { panned, turned, zoomed } from "./camera.js";
import { toCanvas } from "./projection.js";
import { ask, selectBox, selectPoint } from "./selection.js";
import { firstCamera } from "./state.js";

/** @import {Stage} from "./stage.js" */
/** @import {View} from "./state.js" */

/** @type {Record<string, number[]>} */
const directions = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Up to this many points are visited one by one. Among more, the keys move a box. */
const mostSteps = 300;

/** @param {Stage} stage @param {AbortSignal} signal */
export function followKeyboard(stage, signal) {
  stage.element.addEventListener(
    "keydown",
    (event) => {
      const change = event.ctrlKey || event.metaKey || event.altKey ? null : changeFor(stage, event);
      if (!change) return;
      event.preventDefault();
      stage.state.set(change);
    },
    { signal },
  );
}

/** @param {Stage} stage @param {KeyboardEvent} event @returns {Partial<View> | null} */
function changeFor(stage, { key, shiftKey }) {
  const { scene, projection } = stage;
  const { camera, playing } = stage.state.view;
  const direction = directions[key];
  if (direction && shiftKey) {
    return {
      camera:
        scene.view === "space"
          ? turned(camera, projection, 30 * direction[0], 30 * direction[1])
          : panned(camera, projection, -40 * direction[0], -40 * direction[1]),
    };
  }
  if (direction)
    return {
      hover: null,
      selection: (scene[stage.state.view.side].used.length <= mostSteps ? nextPoint : nextBox)(stage, direction),
    };
  if (key === "+" || key === "=") return { camera: zoomed(camera, projection, 1.5) };
  if (key === "-") return { camera: zoomed(camera, projection, 1 / 1.5) };
  if (key === "0") return { camera: firstCamera };
  if (key === " ") return { playing: !playing };
  return key === "Escape" ? { selection: null, hover: null } : null;
}

/**
 * Goes through a side's points in their order along the key's axis, so that each can be reached.
 * @param {Stage} stage
 * @param {number[]} direction
 */
function nextPoint({ scene, projection, state }, [right, down]) {
  const { side, selection } = state.view;
  const { used, position } = scene[side];
  const advance = (/** @type {number} */ point) => {
    const [x, y] = toCanvas(projection, position, point);
    return (right + down) * (scene.view === "line" || (right && scene.view !== "matrix") ? x + 1e-4 * y : y + 1e-4 * x);
  };
  const points = [...used].sort((a, b) => advance(a) - advance(b) || (right + down) * (a - b));
  const current = selection?.side === side ? points.indexOf(ask(scene, selection)?.points[0] ?? -1) : -1;
  return selectPoint(scene, side, points[(current + 1) % points.length]);
}

/**
 * Moves the selected box by its own size, or starts one around a point of the side.
 * @param {Stage} stage
 * @param {number[]} direction
 */
function nextBox({ scene, projection, state }, [right, down]) {
  const { side, selection, camera } = state.view;
  let size = [1, 1].map(() => Math.min(projection.width, projection.height) / 12);
  let middle = toCanvas(projection, scene[side].position, scene[side].used[scene[side].used.length >> 1]);
  if (selection?.shape === "box") {
    const [left, bottom, far, top] = selection.at;
    size = [(far - left) * projection.scaleX, (top - bottom) * projection.scaleY];
    middle = [
      projection.originX + ((left + far) / 2) * projection.scaleX + right * size[0],
      projection.originY - ((bottom + top) / 2) * projection.scaleY + down * size[1],
    ];
    if (middle[0] < 0 || middle[1] < 0 || middle[0] > projection.width || middle[1] > projection.height) return selection;
  }
  const corner = (/** @type {number} */ sign) => middle.map((value, axis) => value + (sign * size[axis]) / 2);
  return selectBox(scene, projection, camera, corner(-1), corner(1), side);
}

// Small pictures of the two sides at the ends of the slider, since the moving mass often hides them.

import { contextOf, findAll, onLookChange } from "../shared/dom.js";
import { readTheme, sideColor } from "../shared/palette.js";
import { isPhotograph, painterFor } from "./paint/painter.js";
import { stillParticles } from "./particles.js";
import { makeProjection } from "./projection.js";
import { sideNames } from "./scene.js";
import { firstCamera } from "./state.js";

const pixels = 128;

/** @param {HTMLElement} viewer @param {import("./scene.js").Scene} scene @param {AbortSignal} signal */
export function mountThumbnails(viewer, scene, signal) {
  findAll("[data-thumbnail]", HTMLCanvasElement, viewer).forEach((canvas, t) =>
    onLookChange(
      canvas,
      () => {
        const side = sideNames[t];
        Object.assign(canvas, { width: pixels, height: pixels });
        const surface = {
          context: contextOf(canvas),
          scene,
          projection: makeProjection(scene, firstCamera, pixels, pixels),
          theme: readTheme(),
        };
        if (isPhotograph(scene)) surface.context.fillRect(0, 0, pixels, pixels);
        painterFor(scene)(surface, stillParticles(scene[side]), {
          t,
          color: sideColor[side],
          natural: scene.colors || isPhotograph(scene),
        });
      },
      signal,
    ),
  );
}

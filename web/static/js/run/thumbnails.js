// Small pictures of the two sides at the ends of the slider, since the moving mass often hides them.

import { stillCrowd } from "./crowd.js";
import { contextOf, findAll, onLookChange } from "./dom.js";
import { makeLens } from "./lens.js";
import { isPhotograph, painterFor } from "./paint/painter.js";
import { readTheme, sideColor } from "./palette.js";
import { sideNames } from "./scene.js";
import { firstCamera } from "./state.js";

const pixels = 128;

/** @param {HTMLElement} viewer @param {import("./scene.js").Scene} scene @param {AbortSignal} signal */
export function mountThumbnails(viewer, scene, signal) {
  findAll(viewer, "[data-thumbnail]", HTMLCanvasElement).forEach((canvas, t) =>
    onLookChange(
      canvas,
      () => {
        const side = sideNames[t];
        Object.assign(canvas, { width: pixels, height: pixels });
        const surface = {
          context: contextOf(canvas),
          scene,
          lens: makeLens(scene, firstCamera, pixels, pixels),
          theme: readTheme(),
        };
        if (isPhotograph(scene)) surface.context.fillRect(0, 0, pixels, pixels);
        painterFor(scene)(surface, stillCrowd(scene[side]), {
          t,
          color: sideColor[side],
          natural: scene.colors || isPhotograph(scene),
        });
      },
      signal,
    ),
  );
}

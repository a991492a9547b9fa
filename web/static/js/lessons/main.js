// Puts a widget in each figure of a lesson. The data-figure attribute names one of the kinds below.

import { findAll } from "../shared/dom.js";
import { Widget } from "./widget.js";
import { cycle, fill, ship } from "./widgets/by-hand.js";
import { flow, morph } from "./widgets/motion.js";
import { pictures } from "./widgets/pictures.js";
import { prices } from "./widgets/prices.js";
import { race } from "./widgets/race.js";
import { steps } from "./widgets/steps.js";
import { views } from "./widgets/views.js";

/** @type {Record<string, (widget: Widget) => Promise<void>>} */
const kinds = { cycle, fill, flow, morph, pictures, prices, race, ship, steps, views };

for (const root of findAll("[data-figure]", HTMLElement)) {
  const widget = new Widget(root);
  kinds[root.dataset.figure ?? ""](widget).then(
    () => (root.dataset.ready = ""),
    (error) => widget.say(`This figure did not load. ${error.message}`, "bad"),
  );
}

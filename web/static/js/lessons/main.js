// Brings each figure of a lesson to life. Its data-figure attribute names one of the kinds below.

import { findAll } from "../run/dom.js";
import { Figure } from "./figure.js";
import { cycle, fill, ship } from "./figures/by-hand.js";
import { flow, morph } from "./figures/motion.js";
import { pictures } from "./figures/pictures.js";
import { prices } from "./figures/prices.js";
import { race } from "./figures/race.js";
import { steps } from "./figures/steps.js";
import { views } from "./figures/views.js";

/** @type {Record<string, (figure: Figure) => Promise<void>>} */
const kinds = { cycle, fill, flow, morph, pictures, prices, race, ship, steps, views };

for (const root of findAll(document, "[data-figure]", HTMLElement)) {
  const figure = new Figure(root);
  kinds[root.dataset.figure ?? ""](figure).then(
    () => (root.dataset.ready = ""),
    (error) => figure.say(`This figure did not load. ${error.message}`, "bad"),
  );
}

// Sends two of the lesson's pictures through the queue as a real run, when the reader asks for it.

import { element } from "../../run/dom.js";
import { formatNumber } from "../../run/numbers.js";
import { request } from "../figure.js";

/** @import { Figure } from "../figure.js" */

const sides = ["source", "target"];

/** data-problems lists the problems, each named "side" and then its pixels along an edge. @param {Figure} figure */
export async function pictures(figure) {
  const sizes = figure.list("problems").map((name) => Number(name.replace("side", "")));
  let size = sizes[0];
  const address = (/** @type {string} */ side) => `${location.pathname}/pictures/side${size}/${side}.png`;
  const images = sides.map((side, k) => {
    const image = Object.assign(new Image(), { className: "picture", alt: `The ${side}: bright islands in a dark sea` });
    figure.panel(figure.labels[k]).body.append(image);
    return image;
  });
  const choose = (/** @type {number} */ chosen) => {
    size = chosen;
    images.forEach((image, k) => (image.src = address(sides[k])));
    figure.say(`${formatNumber(size ** 2)} points on each side make ${formatNumber(size ** 4)} routes.`);
  };
  const results = element("ul", "solved");
  figure.status.after(results);

  const solve = figure.latest(async () => {
    const [points, form] = [formatNumber(size ** 2), new FormData()];
    for (const [name, value] of Object.entries({ mass: "bright", resolution: String(size), title: `Islands, ${size} by ${size}` })) form.set(name, value);
    await Promise.all(sides.map(async (side) => form.set(side, await (await request(address(side))).blob(), `${side}.png`)));
    const run = await finish(await (await request("/api/v1/runs", { method: "POST", body: form })).json(), (status, seconds) =>
      figure.say(status === "queued" ? "Waiting for the server’s other runs…" : `Solving for ${points} points a side… ${seconds} s`),
    );
    const [result] = run.results;
    if (run.status !== "done") throw new Error(run.error ?? "The run was cancelled.");
    const verdict = result.status === "optimal" ? "proved optimal" : "stopped early";
    const link = Object.assign(element("a", "", "Watch it move"), { href: run.url });
    results.append(element("li", "", `${points} points: ${verdict} in ${formatNumber(result.seconds, 2)} s. `, link));
    figure.say(`The plan costs ${formatNumber(result.cost, 9)}, and the prices bring in ${formatNumber(result.lower_bound, 9)}.`, "good");
  });
  figure.slider("Pixels along an edge", sizes, size, choose);
  const button = figure.button("Solve it exactly", async () => {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    await solve();
    button.ariaDisabled = "false";
  });
  choose(size);
}

/** @typedef {{id: string, url: string, status: string, error?: string, results: {status: string, cost: number, lower_bound: number, seconds: number}[]}} Run */

/** Waits for a run to end. @param {Run} run @param {(status: string, seconds: number) => void} waiting */
async function finish(run, waiting) {
  for (const began = Date.now(); run.status === "queued" || run.status === "running"; ) {
    const waited = Date.now() - began;
    waiting(run.status, Math.floor(waited / 1000));
    await new Promise((resume) => setTimeout(resume, waited < 1000 ? 200 : 1000));
    run = await (await request(`/api/v1/runs/${run.id}`)).json();
  }
  return run;
}

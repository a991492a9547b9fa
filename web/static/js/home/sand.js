// Flies the grains of the empty source zone to their places in the target zone. The server has
// solved the problem: the nth dot of one picture goes to the nth dot of the other.

import { find, findAll } from "../shared/dom.js";

/** The loop's phases, in seconds. Grains leave one after another during `stagger`. */
const stagger = 5;
const flight = 1.6;
const rest = 1.6;
const fade = 0.7;
const period = stagger + flight + rest + 2 * fade;

const palette = getComputedStyle(document.documentElement);
const [sourceColor, targetColor] = ["--source", "--target"].map((name) => palette.getPropertyValue(name));
/** Mixing around the color wheel passes through violet, where a straight mix would turn gray. */
const shades = Array.from({ length: 21 }, (_, i) => `color-mix(in oklch, ${sourceColor}, ${targetColor} ${5 * i}%)`);

const canvas = find("#sand", HTMLCanvasElement);
const pauseButton = find("#pause-sand", HTMLButtonElement);
const pictures = findAll(".grains path", SVGPathElement);
const [pile, castle] = pictures.map(readDots);
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** The near side and the top of the pile leave first, with some scatter. */
const turns = pile.map(({ x, y }, i) => 0.6 * y - x + 70 * ((i * 0.618) % 1));
const queue = turns.toSorted((a, b) => a - b);
const delays = turns.map((turn) => (stagger * queue.indexOf(turn)) / queue.length);

let wanted = true;
let onScreen = true;
let paused = false;
let clock = flight / 2; // Grains are already in the air when the page appears.
let frame = 0;

setUp();

function setUp() {
  pauseButton.addEventListener("click", () => {
    paused = pauseButton.classList.toggle("paused");
    pauseButton.title = pauseButton.ariaLabel = paused ? "Play the animation" : "Pause the animation";
    restart();
  });
  reducedMotion.addEventListener("change", restart);
  new ResizeObserver(restart).observe(canvas);
  new IntersectionObserver((entries) => {
    onScreen = entries[entries.length - 1].isIntersecting;
    restart();
  }).observe(find(".stage", HTMLElement));
  restart();
}

/** @param {boolean} show */
export function showSand(show) {
  wanted = show;
  restart();
}

function restart() {
  cancelAnimationFrame(frame);
  canvas.hidden = pauseButton.hidden = !wanted || reducedMotion.matches;
  if (canvas.hidden || !onScreen) return;
  const draw = painter();
  let before = performance.now();
  const tick = () => {
    const now = performance.now();
    clock = (clock + Math.min(0.1, (now - before) / 1000)) % period;
    before = now;
    draw(clock);
    if (!paused) frame = requestAnimationFrame(tick);
  };
  tick();
}

/** Measures the page once, and returns a function that draws one moment. */
function painter() {
  const box = canvas.getBoundingClientRect();
  canvas.width = box.width * devicePixelRatio;
  canvas.height = box.height * devicePixelRatio;
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(-box.x, -box.y);
  const [fromFrame, toFrame] = pictures.map((picture) => picture.getScreenCTM() ?? undefined);
  const starts = pile.map((dot) => dot.matrixTransform(fromFrame));
  const ends = castle.map((dot) => dot.matrixTransform(toFrame));
  const radius = (parseFloat(getComputedStyle(pictures[0]).strokeWidth) / 2) * (fromFrame?.a ?? 1);

  return (/** @type {number} */ time) => {
    // At the end the castle fades out, and the pile fades in again.
    const fading = (time - (period - fade)) / fade;
    const paths = shades.map(() => new Path2D());
    starts.forEach((start, i) => {
      const linear = fading > 0 ? 0 : Math.min(1, Math.max(0, (time - delays[i]) / flight));
      const share = linear * linear * (3 - 2 * linear);
      const x = start.x + share * (ends[i].x - start.x);
      const y = start.y + share * (ends[i].y - start.y);
      const path = paths[Math.round(share * (shades.length - 1))];
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
    });
    context.clearRect(box.x, box.y, box.width, box.height);
    context.globalAlpha = Math.min(1, Math.abs(fading));
    paths.forEach((path, shade) => {
      context.fillStyle = shades[shade];
      context.fill(path);
    });
  };
}

/** @param {SVGPathElement} path */
function readDots(path) {
  const dots = (path.getAttribute("d") ?? "").matchAll(/M(\d+) (\d+)/g);
  return [...dots].map(([, x, y]) => new DOMPoint(Number(x), Number(y)));
}

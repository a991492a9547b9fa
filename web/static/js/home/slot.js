// The place for one file. It asks the server how the file reads, and shows the answer.

import { post } from "../shared/api.js";
import { element, find } from "../shared/dom.js";
import { field, runForm } from "./form.js";
import { showGuesses } from "./guesses.js";
import { describeMatrix, describeSide } from "./reading.js";
import { setFieldError } from "./refusals.js";
import { doubtBox } from "./ways-out.js";

/** @typedef {import("./reading.js").Reading} Reading */

const maxBytes = Number(runForm.dataset.maxBytes);
const matrixField = "cost_matrix_as";

export class Slot extends EventTarget {
  /** @type {Reading | undefined} */
  reading;
  #request = new AbortController();
  #shownName = "";

  /**
   * Fires "file" when the file changes, and "reading" when what is known of it does.
   * @param {string} name The field of the file.
   * @param {Slot} [matrix] For a side: the cost matrix, which turns the side into a list of weights.
   */
  constructor(name, matrix) {
    super();
    this.name = name;
    this.matrix = matrix;
    this.element = find(`#${name}-slot`, HTMLElement);
    this.input = find("input[type=file]", HTMLInputElement, this.element);
    this.ownFields = matrix ? ["as", "mass", "columns", "weight"].map((suffix) => `${name}_${suffix}`) : [matrixField];
    this.fields = matrix ? [...this.ownFields, "mass", "resolution", "max_points"] : this.ownFields;

    this.input.addEventListener("change", () => this.#fileChanged());
    // Choosing the same file again, perhaps mended, counts as cancelling the dialog.
    this.input.addEventListener("cancel", () => this.file && this.read());
    this.#part(".remove").addEventListener("click", () => {
      this.setFile(undefined);
      this.input.focus();
    });
    runForm.addEventListener("change", ({ target }) => {
      if (this.file && [...this.fields, matrixField].some((name) => field(name) === target)) this.read();
    });
    matrix?.addEventListener("file", () => this.file && this.read());
    // Going back, a browser may put the file into the input again.
    window.addEventListener("pageshow", () => (this.file?.name ?? "") !== this.#shownName && this.#fileChanged());
  }

  get file() {
    return this.input.files?.[0];
  }

  /**
   * @param {File | undefined} file
   * @param {string[]} [settings] Values for `ownFields` that come with the file.
   */
  setFile(file, settings) {
    const transfer = new DataTransfer();
    if (file) transfer.items.add(file);
    this.input.files = transfer.files;
    this.#fileChanged(settings);
  }

  /** @returns {import("../shared/api.js").Refusal | undefined} The refusal of a file that is not worth sending. */
  oversize() {
    if (!this.file || this.file.size <= maxBytes) return undefined;
    return { field: this.name, message: `${this.file.name}: the file is over ${maxBytes >> 20} MB. Save a smaller one.` };
  }

  async read() {
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    if (!this.file) return;
    this.element.ariaBusy = "true";
    this.#part(".count").textContent = "Reading…";
    const tooLarge = this.oversize();
    const { answer, refusal } = tooLarge ? { refusal: tooLarge } : await post("/api/v1/readings", this.#question(this.file), signal);
    if (signal.aborted) return;
    const blamesMatrix = this.matrix && refusal?.field === this.matrix.name; // Its own slot says so.
    this.#show(/** @type {Reading | undefined} */ (answer), blamesMatrix ? "" : refusal?.message);
  }

  /** @param {File} file */
  #question(file) {
    const body = new FormData();
    body.set("preview", "true");
    body.set(this.name, file);
    if (this.matrix?.file) body.set(this.matrix.name, this.matrix.file);
    for (const name of this.matrix?.file ? this.matrix.fields : this.fields) body.set(name, field(name).value);
    return body;
  }

  /** @param {string[]} [settings] */
  #fileChanged(settings) {
    const name = this.file?.name ?? "";
    // What was said about one file does not hold for another.
    const replaced = this.#shownName !== "" && this.#shownName !== name;
    if (settings || replaced) this.ownFields.forEach((own, i) => (field(own).value = settings?.[i] ?? ""));
    this.#shownName = name;

    this.element.classList.toggle("filled", Boolean(this.file));
    this.#part(".file").hidden = !this.file;
    this.#part(".file-name").textContent = name;
    this.#part(".choose").textContent = this.file ? "Choose another file" : "Choose a file";
    showGuesses(this.#part(".guesses"), this.name, {});
    this.#show(undefined);
    this.read();
    this.dispatchEvent(new Event("file"));
  }

  /**
   * @param {Reading | undefined} reading
   * @param {string} error
   */
  #show(reading, error = "") {
    this.reading = reading;
    this.element.ariaBusy = "false";
    this.element.classList.toggle("unreadable", Boolean(error));
    setFieldError(this.name, error);
    const describe = this.matrix ? describeSide : describeMatrix;
    this.#part(".count").textContent = reading ? describe(reading) : "";

    const preview = find(".preview", HTMLImageElement, this.element);
    preview.hidden = !reading?.preview;
    preview.classList.toggle("true-colors", Boolean(reading?.colors));
    if (reading?.preview) Object.assign(preview, { src: reading.preview, alt: `What was read from ${this.#shownName}` });

    this.#part(".doubts").replaceChildren(...(reading?.doubts ?? []).map(doubtBox));
    const notes = this.#part(".notes");
    notes.replaceChildren(...(reading?.notes ?? []).map((note) => element("li", "", note)));
    notes.hidden = notes.childElementCount === 0;
    // After a refusal the controls stay, so that the change that caused it can be undone.
    if (reading) showGuesses(this.#part(".guesses"), this.name, reading.guesses ?? {});
    this.dispatchEvent(new Event("reading"));
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, HTMLElement, this.element);
  }
}

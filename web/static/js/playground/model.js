// One playground's state, its undo list, and the server's latest word on it.

import { fitFrame } from "./frame.js";
import { connect } from "./socket.js";
import { requestOf } from "./state.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./types.js").Side} Side */

const longestUndo = 200;

export class Model {
  /** @type {import("./types.js").View[]} */
  views = [];
  /** The request that the views answer. @type {ReturnType<typeof requestOf> | undefined} */
  answered;
  error = "";
  settled = false;
  running = false;
  hinting = false;
  tool = "move";
  /** @type {{side: Side, index: number} | undefined} */
  selected;
  /** Where the keyboard's brush is. @type {number[] | undefined} */
  cursor;
  /** @type {{state: State, frame: import("./frame.js").Frame}[]} */
  past = [];
  /** @type {(() => void)[]} */
  listeners = [];
  #asked = "";
  #gesture = "";
  /** @type {((request: ReturnType<typeof requestOf>) => void) | undefined} */
  #send;

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.frame = fitFrame(state);
  }

  /** @param {string} control */
  shows(control) {
    return !this.state.hide.includes(control);
  }

  start() {
    this.#send = connect(({ views = [], error = "" }, request, newest) => {
      Object.assign(this, { views, error, answered: request, settled: newest });
      if (newest && this.state.mode === "step" && this.ended) {
        this.state = { ...this.state, step: Math.max(...views.map((view) => view.step)) };
        this.#asked = JSON.stringify(requestOf(this.state));
      }
      if (newest && (error || this.ended)) this.running = false;
      this.announce();
    });
    this.set({});
  }

  get ended() {
    return this.views.length > 0 && this.views.every((view) => view.last);
  }

  /** Changes the state without a place in the undo list. @param {Partial<State>} change */
  set(change) {
    this.state = { ...this.state, ...change };
    if (this.selected && !this.state[this.selected.side][this.selected.index]) this.selected = undefined;
    const request = requestOf(this.state);
    const asked = JSON.stringify(request);
    if (this.#send && asked !== this.#asked) {
      this.#asked = asked;
      this.settled = this.hinting = false;
      this.#send(request);
    }
    this.announce();
  }

  /**
   * Changes the state so that it can be undone.
   * @param {Partial<State>} change
   * @param {string} [gesture] Changes in a row with the same gesture are undone together.
   */
  edit(change, gesture = "") {
    if (!gesture || gesture !== this.#gesture) this.past = [...this.past.slice(-longestUndo), { state: this.state, frame: this.frame }];
    this.#gesture = gesture;
    this.set(change);
  }

  endGesture() {
    this.#gesture = "";
  }

  /** Swaps in other points, and frames them. @param {Partial<State>} change */
  replace(change) {
    Object.assign(this, { running: false, selected: undefined, cursor: undefined });
    this.edit(change);
    this.frame = fitFrame(this.state);
    this.announce();
  }

  undo() {
    const last = this.past.pop();
    if (!last) return;
    this.endGesture();
    Object.assign(this, { running: false, frame: last.frame });
    this.set({ paint: undefined, ...last.state, hide: this.state.hide, large: this.state.large });
  }

  announce() {
    for (const listener of this.listeners) listener();
  }
}

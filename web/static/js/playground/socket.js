// The line to the solvers. One request is out at a time, and only the newest waits behind it.

/** @typedef {{id?: number, views?: import("./types.js").View[], error?: string}} Answer */

/** How long, in milliseconds, a stale request may hold up a newer one. The server then drops it. */
const patience = 250;

/**
 * @template {object} Request
 * @param {(answer: Answer, request: Request, newest: boolean) => void} receive
 * @returns {(request: Request) => void}
 */
export function connect(receive) {
  /** @type {WebSocket | undefined} */
  let socket;
  /** @type {Request | undefined} */
  let waiting;
  /** @type {{request: Request, at: number} | undefined} */
  let sent;
  let id = 0;
  let timer = 0;
  let failures = 0;

  function open() {
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/playground/socket`);
    socket.onopen = flush;
    socket.onmessage = ({ data }) => {
      const answer = JSON.parse(data);
      if (!sent || (answer.id && answer.id !== id)) return;
      const { request } = sent;
      const newest = !waiting;
      sent = undefined;
      failures = 0;
      flush();
      receive(answer, request, newest);
    };
    socket.onclose = ({ code }) => {
      const request = waiting ?? sent?.request;
      socket = sent = waiting = undefined;
      if (!request) return;
      if (code === 1009) return receive({ error: "This problem is too large for the playground, which takes 400 points a side." }, request, true);
      if (failures++) receive({ error: "The server cannot be reached. Your work is safe in this page's address. Trying again…" }, request, true);
      waiting = request;
      timer = setTimeout(flush, Math.min(5000, 250 * 2 ** failures));
    };
  }

  function flush() {
    clearTimeout(timer);
    if (!waiting) return;
    if (!socket) return open();
    if (socket.readyState !== WebSocket.OPEN) return;
    const wait = sent ? sent.at + patience - performance.now() : 0;
    if (wait > 0) {
      timer = setTimeout(flush, wait);
      return;
    }
    socket.send(JSON.stringify({ id: ++id, ...waiting }));
    sent = { request: waiting, at: performance.now() };
    waiting = undefined;
  }

  return (request) => {
    waiting = request;
    flush();
  };
}

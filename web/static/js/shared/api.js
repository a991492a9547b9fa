/**
 * @typedef {object} Refusal
 * @property {string} message
 * @property {string} [field]
 * @property {WayOut[]} [advice]
 */

/** @typedef {{text: string, field?: string, value?: string}} WayOut Advice or a doubt, with what to send to follow it. */

/**
 * Posts a form to the API. It never throws: whatever goes wrong comes back in words.
 * Notes and refusals name each field by its label in the form.
 * @template T
 * @param {string} path
 * @param {FormData} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<{answer: T, refusal?: undefined} | {answer?: undefined, refusal: Refusal}>}
 */
export async function post(path, body, signal) {
  let response;
  try {
    response = await fetch(path, { method: "POST", body, signal, headers: { Accept: "application/json", "X-Wording": "labels" } });
  } catch {
    // A browser also refuses to send a file that has changed on disk, and does not say which it was.
    return { refusal: { message: "The server could not be reached. Try again; if a file has changed since you chose it, choose it again first." } };
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return { answer };
  if (answer?.error?.message) return { refusal: answer.error };
  const advice = response.status === 413 ? "The files are too large for it." : "Try again in a moment.";
  return { refusal: { message: `The server answered with error ${response.status}. ${advice}` } };
}

// Numbers as people read them, and the little arithmetic that drawing needs.

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** @param {number} from @param {number} to @param {number} t */
export const mix = (from, to, t) => from + (to - from) * t;

/**
 * Rounds to significant digits, but keeps every digit before the point.
 * @param {number} value
 */
export function formatNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size === 0) return "0";
  const text =
    size < 1e-4 || size >= 1e12
      ? Number(value.toPrecision(digits)).toExponential().replace("e+", "e")
      : value.toLocaleString("en-US", size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
  return text.replaceAll("-", "−");
}

/** @param {number} share From 0 to 1. */
export const formatShare = (share) => `${formatNumber(100 * share, share < 0.1 ? 2 : 3)}%`;

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Returns about `count` round values between `low` and `high`.
 * @param {number} low @param {number} high @param {number} count
 */
export function roundTicks(low, high, count) {
  const rough = (high - low) / Math.max(1, count);
  if (!(rough > 1e-13 * Math.abs(high)) || !Number.isFinite(rough)) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.85) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}

/**
 * Returns the value that the given share of the values lie below, judged from a few thousand of them.
 * @param {ArrayLike<number>} values
 * @param {number} share
 */
export function quantile(values, share) {
  const count = Math.min(values.length, 4001);
  const sample = Float64Array.from({ length: count }, (_, i) => values[Math.floor((i * values.length) / count)]);
  const sorted = sample.filter(Number.isFinite).sort();
  return sorted[Math.round(share * (sorted.length - 1))] ?? 0;
}

/** @param {Iterable<number>} values */
export function largest(values) {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
}

/** @param {Iterable<number>} values */
export function sum(values) {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

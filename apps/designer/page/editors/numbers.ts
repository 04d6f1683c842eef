// Showing numbers, and moving them with the mouse.
import type { Pair } from "../api/types";

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) {
    return Number.isNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
  }
  const size = Math.abs(value);
  if (size >= 1e9 || (size < 1e-4 && size > 0)) {
    return value.toExponential(1).replace("+", "");
  }
  return String(size >= 10 ** (digits - 1) ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** With no more digits than a change of `step` calls for. */
export function roundTo(value: number, step: number): number {
  return Number(value.toFixed(clamp(Math.ceil(-Math.log10(step)), 0, 12))) + 0; // Adding 0 turns -0 into 0.
}

/** A range such as that of a noise's period is spread by ratios rather than by differences. */
function isByRatio([low, high]: Pair): boolean {
  return low > 0 && high / low >= 100;
}

/** From 0 at one end of the range to 1 at the other. */
export function shareOf(value: number, range: Pair): number {
  const [low, high] = range;
  return isByRatio(range) && value > 0
    ? Math.log(value / low) / Math.log(high / low)
    : (value - low) / (high - low);
}

/** For a number that has no usual range. */
export function rangeAround(value: number): Pair {
  const reach = 2 * Math.max(Math.abs(value), 5);
  return [value < 0 ? -reach : 0, reach];
}

/** A drag of 300 pixels spans the range. It may go beyond, but not below a range that has no negatives. */
export function dragged(start: number, pixels: number, range: Pair): number {
  const share = pixels / 300;
  const [low, high] = range;
  const floor = low >= 0 && start >= low ? low : -Infinity;
  if (isByRatio(range) && start > 0) {
    return Math.max(Number((start * (high / low) ** share).toPrecision(3)), floor);
  }
  return Math.max(roundTo(start + share * (high - low), (high - low) / 1000), floor);
}

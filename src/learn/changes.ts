import { rounded } from "../util/statistics.js";
import type { Lessons } from "./lessons.js";

/** A figure has changed once it has moved by this factor. */
const FACTOR = 1.5;
/** Below this, clutter comes and goes by chance. */
const LIGHT_CLUTTER = 3;

function figuresOf({ sensors }: Lessons, name: string): Record<string, number | undefined> {
  const { period, pd, clutterPerScan, clockOffset = 0, sigma = {} } = sensors?.[name]?.sensor ?? {};
  const errors = Object.entries(sigma).map(([key, value]) => [`sigma.${key}`, value]);
  return { period, pd, clutterPerScan, clockOffset, ...Object.fromEntries(errors) };
}

/** Those of a sensor's figures that have changed, each as words. */
export function changesBetween(before: Lessons, after: Lessons, name: string): string[] {
  const old = figuresOf(before, name);
  return Object.entries(figuresOf(after, name)).flatMap(([key, now]) => {
    const then = old[key];
    if (key === "pd" && then === undefined && now !== undefined) return "it now sees objects";
    // A clock that is found to be off has a message of its own.
    if (then === undefined || now === undefined || (key === "clockOffset" && then === 0)) return [];
    const least = Math.max(
      Math.min(Math.abs(then), Math.abs(now)),
      key === "clutterPerScan" ? LIGHT_CLUTTER : 0,
    );
    return Math.abs(now - then) > (FACTOR - 1) * least
      ? `${key} from ${rounded(then)} to ${rounded(now)}`
      : [];
  });
}

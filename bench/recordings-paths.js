// Points with a truth, as a folder with reports.csv.gz and truth.csv.gz.
import { join } from "node:path";
import { readRows, score, track, writeRows } from "./replays.js";

/**
 * `recall` is the share of the truth's time on its one right track, which does not count against
 * the tracks of what the truth leaves out.
 * @type {(folder: string, outputHz: number, cutoff: number) => Promise<{ idf1: number, recall: number }>}
 */
export async function scorePaths(folder, outputHz, cutoff) {
  const reports = readRows(join(folder, "reports.csv.gz")).map(({ origin, ...report }) => report);
  const tracks = await track([writeRows("reports.csv", reports)], { outputHz });
  const scores = await score(join(folder, "truth.csv.gz"), tracks, cutoff);
  const [real, shown] = [scores.missed, scores.false].map((rest) => scores.matched + rest);
  return { idf1: scores.idf1, recall: (scores.idf1 * (real + shown)) / (2 * real) };
}

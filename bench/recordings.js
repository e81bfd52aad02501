// Accuracy with no profile on the real recordings whose names hold one of the arguments, or on all.
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { RECORDINGS } from "./recordings-table.js";

const MEASURES = { right: "On the right track", idf1: "IDF1", recall: "Recall", mota: "MOTA" };

const texts = process.argv.length > 2 ? process.argv.slice(2) : [""];
const all = Object.keys(RECORDINGS);
const names = all.filter((name) => texts.some((text) => name.includes(text)));
if (names.length === 0) {
  console.error(`no recording matches ${texts.join(" or ")}; there are ${all.join(", ")}`);
  process.exit(2);
}

const rows = [];
for (const name of names) {
  const start = performance.now();
  const scores = await RECORDINGS[name]();
  const seconds = (performance.now() - start) / 1000;
  rows.push([name, ...Object.keys(MEASURES).map((key) => scores[key] ?? ""), seconds]);
}
const columns = [
  { title: "Recording" },
  ...Object.values(MEASURES).map((title) => ({ title, digits: 3 })),
  { title: "Time (s)", digits: 1 },
];
const description = "No sensor's period, noise or motion is stated.";
const tables = [{ title: "Scores", columns, rows }];
console.log(toMarkdown({ title: "Real recordings", description, tables, charts: [] }));

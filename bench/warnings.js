// How often the defaults warn on real boats' logs, from the folder that DECITRACK_RECORDINGS names.
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { groupBy } from "../dist/model/group-by.js";
import { decitrack, readRows, recording, temporary } from "./recordings-support.js";

const LOGS = [
  ["Under way among islands", "nmea", "Hakefjord.log"],
  ["Moored in a busy harbour", "nmea", "gofree-merrimac.log"],
  ["Moored, with a radar", "nmea", "RadarLogs.txt"],
  ["Under way, on NMEA 2000", "nmea2000", "aava-n2k.data"],
];

/** @type {(path: string, ...options: string[]) => number[]} */
function warningsIn(path, ...options) {
  decitrack("track", path, "--out", temporary("tracks.csv"), ...options);
  const rows = readRows(temporary("tracks.csv"));
  const seconds = rows.at(-1).t - rows[0].t + 1;
  const warned = rows.filter(({ warning }) => warning === "true");
  const raised = [...groupBy(warned, ({ track }) => track).values()].flatMap((each) =>
    each.filter(({ t }, k) => k === 0 || t - each[k - 1].t > 1),
  );
  const share = new Set(warned.map(({ t }) => t)).size / seconds;
  return [seconds / 60, (3600 * raised.length) / seconds, 100 * share];
}

const columns = [
  { title: "Log" },
  { title: "Minutes", digits: 0 },
  ...["Warnings an hour", "Time with one up (%)"].flatMap((title) => ({ title, digits: 0 })),
  ...["In harbour: an hour", "In harbour: time (%)"].flatMap((title) => ({ title, digits: 0 })),
];
const rows = LOGS.map(([name, ...path]) => [
  name,
  ...warningsIn(recording(...path)),
  ...warningsIn(recording(...path), "--profile", "harbour").slice(1),
]);
const tables = [{ title: "Warnings", columns, rows }];
console.log(toMarkdown({ title: "Real logs", description: "", tables, charts: [] }));

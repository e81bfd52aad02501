// How often the defaults warn on real boats' logs, from the folder that DECITRACK_RECORDINGS names.
import { toMarkdown } from "../dist/lab/study-markdown.js";
import { loadProfile } from "../dist/session/profiles.js";
import { groupBy } from "../dist/util/group-by.js";
import { recording } from "./recordings-folder.js";
import { readRows, track } from "./replays.js";

const LOGS = [
  ["Under way among islands", "nmea", "Hakefjord.log"],
  ["Moored in a busy harbour", "nmea", "gofree-merrimac.log"],
  ["Moored, with a radar", "nmea", "RadarLogs.txt"],
  ["Under way among boats in company", "nmea2000", "aava-n2k.data"],
];

/** @type {(path: string, profile?: object) => Promise<number[]>} */
async function warningsIn(path, profile) {
  const rows = readRows(await track([path], { profile }));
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
const rows = [];
for (const [name, ...path] of LOGS) {
  const byDefault = await warningsIn(recording(...path));
  const inHarbour = await warningsIn(recording(...path), loadProfile("harbour"));
  rows.push([name, ...byDefault, ...inHarbour.slice(1)]);
}
const tables = [{ title: "Warnings", columns, rows }];
console.log(toMarkdown({ title: "Real logs", description: "", tables, charts: [] }));

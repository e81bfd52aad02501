// Real AIS and ADS-B logs with their identities kept. They need no truth: each craft should have one
// track number, and be shown from its first report to its last.
import { readOptions } from "../dist/cli/input-options.js";
import { readRecordings } from "../dist/session/recordings.js";
import { groupBy } from "../dist/util/group-by.js";
import { mean, sum } from "../dist/util/statistics.js";
import { recording } from "./recordings-folder.js";
import { track } from "./replays.js";

const OUTPUT_HZ = 0.2;

/** @type {(items: { identity?: string }[]) => Map<string, object[]>} */
const byCraft = (items) =>
  groupBy(
    items.filter(({ identity }) => identity !== undefined),
    ({ identity }) => `${identity}`.toLowerCase(),
  );

/** @type {(name: string) => Promise<{ numbers: number, shown: number }>} */
async function scoreFeed(name) {
  const paths = [recording(name)];
  const [reports, rows, times] = [[], [], []];
  for await (const events of readRecordings(paths, readOptions({})))
    for (const { report } of events) if (report !== undefined) reports.push(report);
  const output = (t, tracks) => {
    times.push(t);
    rows.push(...tracks);
  };
  await track(paths, { outputHz: OUTPUT_HZ, observers: async () => [{ output }] });

  const tracked = byCraft(rows);
  const craft = [...byCraft(reports)].map(([identity, own]) => {
    const due = times.filter((t) => t >= own[0].t && t <= own.at(-1).t);
    const seen = new Set(tracked.get(identity)?.map(({ t }) => t));
    return { due: due.length, shown: due.filter((t) => seen.has(t)).length };
  });
  return {
    numbers: mean([...tracked.values()].map((own) => new Set(own.map((row) => row.track)).size)),
    shown: sum(craft.map(({ shown }) => shown)) / sum(craft.map(({ due }) => due)),
  };
}

export const FEEDS = {
  "ais-solent": () => scoreFeed("solent/SolentAIS_20160112_130211.csv"),
  "ais-hakefjord": () => scoreFeed("nmea/Hakefjord.log"),
  "ais-harlingen": () => scoreFeed("nmea/gofree-merrimac.log"),
  "adsb-opensky": () => scoreFeed("opensky/OpenSky_Plane_States.csv"),
  "adsb-basestation": () => scoreFeed("sbs/beast_decoded_sbs.txt"),
};

import type { TrackerStats } from "../model/gauges.js";
import type { FullProfile } from "../model/profile.js";
import { printable, quote } from "../util/quote.js";
import type { LiveFigures } from "./stats.js";

/** A loss is said again this often while it grows, and is over when it has not grown for as long. */
const INTERVAL_SECONDS = 60;

export type LossFigures = Pick<TrackerStats, "reports" | "tracks" | "sensors" | "overload"> &
  Partial<Pick<LiveFigures, "dropped" | "start">>;

export interface Loss {
  /** The same for as long as the cause is. */
  key: string;
  count: number;
  /** The count, the cause and the cure. */
  message: string;
}

/** All that a run has lost so far. `rejection` is why the newest rejected report was. */
export function lossesOf(
  { reports, tracks, sensors, overload, dropped, start }: LossFigures,
  { capacity, maxDelay }: Pick<FullProfile, "capacity" | "maxDelay">,
  rejection?: string,
): Loss[] {
  const loss = (key: string, count: number | undefined, what: string): Loss[] =>
    count ? [{ key, count, message: printable(`${count} ${what}`) }] : [];
  const full = `the table of ${capacity.tracks} tracks is full; raise capacity.tracks`;
  const named = Object.entries(sensors);
  const floods = named
    .filter(([, { shed = 0, crowded = 0 }]) => shed > crowded)
    .map(([name]) => quote(name));
  const crowded = named.reduce((total, [, sensor]) => total + (sensor.crowded ?? 0), 0);
  const horizon =
    overload.horizon === undefined
      ? ""
      : `, so nothing is tracked beyond ${Number(overload.horizon.toPrecision(2))} m from own ship`;
  const tooSlow = `this computer has no time for them${horizon}; thin the feed, or see decitrack check`;
  return [
    ...loss("refused", tracks.refused, `reports started no track: ${full}`),
    ...loss("displaced", tracks.displaced, `far tracks were ended for nearer ones: ${full}`),
    ...named.flatMap(([name, { late }]) =>
      loss(
        `late ${name}`,
        late?.reports,
        `reports from sensor ${quote(name)} came too late to use, the last ${late?.seconds.toFixed(1)} s after its time; ` +
          `set its clock or its clockOffset, or raise maxDelay from ${maxDelay} s`,
      ),
    ),
    ...named.flatMap(([name, sensor]) =>
      loss(
        `crowded ${name}`,
        sensor.crowded,
        `reports from sensor ${quote(name)} started no track: too many came at once within a few errors of one place; ` +
          "if a target gives many, state the sensor's points, and if they are separate targets, lower its sigma",
      ),
    ),
    ...loss("overload", overload.shed, `reports shed: ${tooSlow}`),
    ...loss("given up", overload.tracks, `far tracks were ended: ${tooSlow}`),
    ...loss(
      "shed",
      reports.shed - tracks.refused - crowded - overload.shed - (start?.shed ?? 0),
      `reports shed${floods.length > 0 ? ` from ${floods.join(", ")}` : ""}: too many came at once; ` +
        `thin the feed, or raise capacity.reportsPerCycle from ${capacity.reportsPerCycle}`,
    ),
    ...loss(
      "start",
      start?.shed,
      "reports shed at the start: more came while the tracker was starting than its first cycles could take",
    ),
    ...loss(
      "rejected",
      reports.rejected,
      `of ${reports.read} reports rejected${rejection ? `; the last was ${rejection}` : ""}`,
    ),
    ...loss(
      "outputs",
      dropped?.outputs,
      "outputs dropped: a consumer is too slow or its disk is full; mend that, or lower outputHz",
    ),
    ...loss(
      "recording",
      dropped?.recordedCycles,
      "cycles not recorded: the recording's disk is full or too slow",
    ),
    ...loss(
      "state",
      dropped?.stateSaves,
      "saves of the state failed, so a restart would resume an older one: its disk is full or cannot be written",
    ),
  ];
}

/** Tells which losses are going on, and says each when it begins and again at intervals. */
export class LossWatch {
  /** The messages of the losses that have grown of late. */
  current: string[] = [];
  private known = new Map<
    string,
    { count: number; told: number; grewAt: number; toldAt: number }
  >();

  constructor(private readonly note: (message: string) => void) {}

  /** `now` is in seconds, on a clock that never steps. */
  look(losses: Loss[], now: number): void {
    const before = this.known;
    this.known = new Map();
    this.current = [];
    for (const { key, count, message } of losses) {
      const seen = before.get(key) ?? { count: 0, told: 0, grewAt: now, toldAt: -Infinity };
      this.known.set(key, seen);
      if (count !== seen.count) Object.assign(seen, { count, grewAt: now });
      if (now - seen.grewAt < INTERVAL_SECONDS) this.current.push(message);
      // Each rejection is named, or thrown, where it happens.
      if (key === "rejected" || count === seen.told || now - seen.toldAt < INTERVAL_SECONDS)
        continue;
      Object.assign(seen, { told: count, toldAt: now });
      this.note(message);
    }
  }
}

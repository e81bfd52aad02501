import { arrivalOf } from "../../formats/event-rows.js";
import type { BlockEvent, InputEvent } from "../../formats/input.js";
import { type FullProfile, MAX_SENSORS, type Profile } from "../../model/profile.js";
import { sensorNamer } from "./take-sample.js";

const MAX_CAPACITY = 262144;
/** Labelled craft are counted over this long, which is as long as a moored vessel's track may last. */
const LABEL_SECONDS = 1200;
/** Room for tentative tracks, and for those that coast while new ones begin. */
const MARGIN = 2;

/** The most things in any one of a row of equal spans. Things with the same label count once. */
class Peak {
  most = 0;
  private span = Number.NEGATIVE_INFINITY;
  private unlabelled = 0;
  private readonly labels = new Set<unknown>();

  constructor(private readonly seconds: number) {}

  add(t: number, label?: unknown): void {
    const span = Math.ceil(t / this.seconds - 1e-6);
    if (span > this.span) {
      this.span = span;
      this.unlabelled = 0;
      this.labels.clear();
    }
    if (label === undefined) this.unlabelled++;
    else if (this.labels.size < MAX_CAPACITY) this.labels.add(label);
    this.most = Math.max(this.most, this.unlabelled + this.labels.size);
  }
}

/** The capacity that reports in order of arrival need. It is never less than the profile's. */
export async function capacityFor(
  input: AsyncIterable<InputEvent[]> | InputEvent[][],
  profile: FullProfile,
  learnt: Profile = {},
): Promise<FullProfile["capacity"]> {
  const nameOf = sensorNamer(profile);
  const periods = new Map<string, number>();
  for (const { sensors = {} } of [profile, learnt])
    for (const [name, { period }] of Object.entries(sensors)) if (period) periods.set(name, period);
  const cycles = new Peak(1 / profile.rateHz);
  const sensors = new Map<string, { looks: Peak; labels: Peak }>();
  const count = (sensor: string | undefined, t: number, label: unknown): void => {
    const name = nameOf({ sensor });
    if (name === undefined) return;
    if (!sensors.has(name) && sensors.size < MAX_SENSORS) {
      const period = periods.get(name) ?? Math.max(1, ...periods.values());
      sensors.set(name, { looks: new Peak(period), labels: new Peak(LABEL_SECONDS) });
    }
    cycles.add(t);
    sensors.get(name)?.[label === undefined ? "looks" : "labels"].add(t, label);
  };
  const countBlock = (event: BlockEvent): void => {
    const { block } = event;
    const [identity, trackId] = [block.keys.indexOf("identity"), block.keys.indexOf("trackId")];
    for (let row = 0; row < block.length; row++) {
      const label = block.label(row, identity) ?? block.label(row, trackId);
      count(block.sensor(row), arrivalOf(event, row), label);
    }
  };
  for await (const batch of input) {
    for (const event of batch) {
      if (event.type === "sensor" && event.sensor.period && !periods.has(event.name))
        periods.set(event.name, event.sensor.period);
      if (event.type === "block") countBlock(event);
      if (event.type !== "report") continue;
      const { sensor, identity, trackId } = event.report;
      count(sensor, arrivalOf(event), identity ?? trackId);
    }
  }
  let objects = 0;
  for (const { looks, labels } of sensors.values()) objects += looks.most + labels.most;
  const roomFor = (needed: number, least: number): number =>
    needed <= least ? least : Math.min(MAX_CAPACITY, 2 ** Math.ceil(Math.log2(needed)));
  const { capacity } = profile;
  return {
    tracks: roomFor(MARGIN * objects, capacity.tracks),
    reportsPerCycle: roomFor(cycles.most, capacity.reportsPerCycle),
    sensors: Math.max(sensors.size, capacity.sensors),
  };
}

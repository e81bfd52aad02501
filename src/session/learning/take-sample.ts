import { expanded } from "../../formats/event-rows.js";
import type { Domain, Input, InputEvent } from "../../formats/input.js";
import { Encoder } from "../../intake/encoder.js";
import { parseProfile } from "../../intake/parse-profile.js";
import type { SensorSample } from "../../learn/sample.js";
import { type FullProfile, MAX_SENSORS } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import { InputError } from "../../util/errors.js";

/** The first reports of a recording are kept, up to this many. */
export const MAX_REPORTS = 100_000;
/** After that, a reading of the whole recording fills up the sensors that have fewer than this. */
const MIN_PER_SENSOR = 4000;

export interface Sample {
  sensors: Map<string, SensorSample>;
  domains: Set<Domain>;
  /** Whether the recording has more sensors than a profile can list. */
  hasMoreSensors: boolean;
}

/** Gives the name of a report's sensor, or nothing if the profile would not listen to it. */
export function sensorNamer(
  profile: FullProfile,
): (report: Pick<Report, "sensor">) => string | undefined {
  const encoder = new Encoder(profile, () => {});
  return (report) => {
    const name = encoder.sensors.nameOf(report);
    return encoder.sensors.accepts(name) ? name : undefined;
  };
}

/** Returns false for a stale position. */
function offer(encoder: Encoder, report: Report): boolean {
  try {
    return encoder.encode(report, 0);
  } catch (error) {
    // The reading that tracks them names their faults.
    if (!(error instanceof InputError)) throw error;
    return true;
  }
}

/** A mounted sensor's reports are kept as levelled, and poses and stale positions are not kept. */
export async function takeSample(
  input: Input | InputEvent[][],
  toTheEnd: boolean,
  profile = parseProfile(),
): Promise<Sample> {
  const nameOf = sensorNamer(profile);
  const sample: Sample = {
    sensors: new Map(),
    domains: new Set(),
    hasMoreSensors: false,
  };
  const sensorNamed = (name: string | undefined): SensorSample | undefined => {
    if (name === undefined) return undefined;
    if (!sample.sensors.has(name)) {
      if (sample.sensors.size < MAX_SENSORS) sample.sensors.set(name, { reports: [] });
      else sample.hasMoreSensors = true;
    }
    return sample.sensors.get(name);
  };
  const encoder = new Encoder(profile, () => {});
  let count = 0;
  const keep = (report: Report): void => {
    const reports = sensorNamed(nameOf(report))?.reports;
    if (reports && (count <= MAX_REPORTS || reports.length < MIN_PER_SENSOR)) reports.push(report);
  };
  encoder.platforms.onLevelled = keep;
  for await (const batch of input) {
    for (const event of expanded(batch)) {
      if (event.type === "sensor") {
        const sensor = sensorNamed(event.name);
        if (sensor !== undefined) sensor.declared = event.sensor;
        if (event.sensor.mount || event.sensor.kind === "pose")
          encoder.sensors.declare(event.name, event.sensor);
        if (event.domain !== undefined) sample.domains.add(event.domain);
      } else if (event.type === "report") {
        if (++count > MAX_REPORTS && !toTheEnd) return sample;
        const report = event.report as Report;
        if (encoder.sensors.isAboard(encoder.sensors.nameOf(report))) offer(encoder, report);
        else if (report.identity === undefined || offer(encoder, report)) keep(report);
      }
    }
  }
  return sample;
}

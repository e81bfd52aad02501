import type { SingleEvent } from "../../formats/event-rows.js";
import { Encoder } from "../../intake/encoder.js";
import { statedIn } from "../../intake/parse-profile.js";
import type { Lessons } from "../../learn/lessons.js";
import type { FullProfile, LatLon } from "../../model/profile.js";
import type { Report } from "../../model/report.js";
import { InputError } from "../../util/errors.js";
import { studySample } from "./learn-profile.js";
import { takeSample } from "./take-sample.js";

/** Whether a period, a noise or the motion is left to be learnt. Nothing else is worth a look ahead. */
export function needsLookAhead(profile: FullProfile | undefined): boolean {
  if (profile === undefined) return true;
  const { motion = {}, sensors = {} } = statedIn(profile);
  const watchers = Object.values(sensors).filter(({ kind }) => kind !== "pose");
  const figures = watchers.flatMap(({ period, sigma = {} }) => [
    period,
    sigma.position ?? sigma.azimuth,
  ]);
  const hasGaps = [motion.maxSpeed, motion.maxAcceleration, ...figures].includes(undefined);
  return profile.learn && (hasGaps || figures.length === 0);
}

/** Learns from an input's first events. With no profile, the origin is the middle of the reports. */
export async function lookAhead(
  events: SingleEvent[],
  given: FullProfile | undefined,
  note: (message: string) => void,
): Promise<Lessons> {
  const sample = await takeSample([events], false, given);
  return studySample(sample, note, given, given && firstOrigin(events, given));
}

/** The origin that tracking these events would come to. */
function firstOrigin(events: SingleEvent[], profile: FullProfile): LatLon | undefined {
  const encoder = new Encoder(profile, () => {});
  for (const event of events) {
    if (encoder.dictionary.origin !== undefined) break;
    try {
      if (event.type === "sensor") encoder.sensors.declare(event.name, event.sensor);
      if (event.type === "report") encoder.encode(event.report as Report, event.serial);
    } catch (error) {
      // The reading that tracks them names their faults.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return encoder.dictionary.origin;
}

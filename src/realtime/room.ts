import type { FullProfile } from "../model/profile.js";
import { InputError } from "../util/errors.js";

/** The refusal of a capacity, if an error says that there was not the memory for it. */
export function capacityRefusal({ capacity }: FullProfile, error: unknown): InputError | undefined {
  if (!(error instanceof Error && /allocation failed|out of memory/i.test(error.message))) return;
  const { tracks, reportsPerCycle, sensors } = capacity;
  return new InputError(
    `capacity: there is not enough memory for ${tracks} tracks, ${reportsPerCycle} reports a cycle and ${sensors} sensors; ` +
      "lower capacity.tracks, capacity.reportsPerCycle or capacity.sensors",
  );
}

/** Builds something that a profile's capacity sizes, or refuses the capacity. */
export function withinMemory<Built>(profile: FullProfile, build: () => Built): Built {
  try {
    return build();
  } catch (error) {
    throw capacityRefusal(profile, error) ?? error;
  }
}

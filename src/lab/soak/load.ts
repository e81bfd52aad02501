import type { Input, ReadOptions } from "../../formats/input.js";
import type { FullProfile } from "../../model/profile.js";
import { isRecording } from "../../realtime/stored/recorder.js";
import { needsLookAhead } from "../../session/learning/look-ahead.js";
import { type Outset, outsetOfRecording, type Wishes } from "../../session/learning/outset.js";
import { LOOK_AHEAD_REPORTS } from "../../session/live.js";
import type { Truth } from "../../session/observer.js";
import { peek } from "../../session/peek.js";
import { readRecordings } from "../../session/recordings.js";
import { isUrl } from "../../transports/endpoint.js";
import { inputFile } from "../../transports/input-files.js";
import { InputError } from "../../util/errors.js";
import { looped } from "./looped.js";
import { SimulatedFeed, type SimulatedFeedOptions } from "./simulated-feed.js";
import { trafficInView } from "./view.js";

/** What `soak` and `check` give a tracker to do: a simulation, or the user's own recording. */
export interface Load extends Outset {
  name: string;
  /** How many are simulated. A recording does not say. */
  targets?: number;
  /** Its reports from the beginning, the same at every call. */
  once(): Input;
  /** The same without end. */
  endless(): Input;
  /** The targets that some sensor has seen of late, for each output of the last input. */
  truthAt?(t: number): Truth[] | undefined;
}

export function simulatedLoad(
  profile: FullProfile,
  options: SimulatedFeedOptions & { targets: number },
): Load {
  let scenario: SimulatedFeed | undefined;
  const begin = (): Input => {
    const scene = trafficInView(profile, options);
    scenario = new SimulatedFeed(profile, { ...options, scene, seenOnly: true });
    return scenario.feed().input;
  };
  const { targets } = options;
  const truthAt = (t: number): Truth[] | undefined => scenario?.truthAt(t);
  return {
    name: `${targets} simulated targets`,
    profile,
    targets,
    once: begin,
    endless: begin,
    truthAt,
  };
}

/** What the profile leaves out is settled as `run` would settle it. */
export async function recordedLoad(
  paths: string[],
  read: ReadOptions,
  wishes: Wishes,
): Promise<Load> {
  for (const path of paths) {
    if (path === "-" || isUrl(path) || inputFile(path).size === undefined || isRecording(path))
      throw new InputError(`${path}: --in takes files of reports here, to read again and again`);
  }
  const once = (): Input => readRecordings(paths, read);
  const ahead = once()[Symbol.asyncIterator]();
  const wanted = needsLookAhead(wishes.profile) ? LOOK_AHEAD_REPORTS : 1;
  const { events, input } = await peek({ [Symbol.asyncIterator]: () => ahead }, wanted);
  const outset = await outsetOfRecording(wishes, events, input);
  await ahead.return?.();
  const cycleSeconds = 1 / outset.profile.rateHz;
  return { ...outset, name: paths.join(", "), once, endless: () => looped(once, cycleSeconds) };
}

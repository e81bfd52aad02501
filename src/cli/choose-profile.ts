import type { Input, InputEvent, ReadOptions } from "../formats/input.js";
import { parseProfile } from "../model/parse-profile.js";
import type { FullProfile } from "../model/profile.js";
import { isRecording } from "../realtime/stored/recorder.js";
import { loadProfile } from "../session/profiles.js";
import { inputFile } from "../transports/input-files.js";
import { note } from "./terminal.js";

const canBeReadTwice = (source: string): boolean =>
  !source.includes("://") && !isRecording(source) && inputFile(source).size !== undefined;

/**
 * The profile that was asked for, or else one learnt from the files. Pipes and feeds cannot be read
 * beforehand, so for them there is none yet.
 */
export async function chooseProfile(
  asked: string | undefined,
  sources: string[],
  read: ReadOptions,
): Promise<FullProfile | undefined> {
  if (asked !== undefined) return loadProfile(asked);
  if (!sources.every(canBeReadTwice)) return undefined;
  const { learnProfile } = await import("../session/learning/learn-profile.js");
  return learnProfile(sources, read, note);
}

/** Learns a profile from the start of a pipe, which has been kept. */
export async function learnFromEvents(events: InputEvent[]): Promise<FullProfile> {
  const { learnFrom } = await import("../session/learning/learn-profile.js");
  async function* input(): Input {
    yield events;
  }
  return parseProfile(await learnFrom(input(), note), "the learnt profile");
}

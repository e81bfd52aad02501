import type { ReadOptions } from "../io/input.js";
import { loadProfile } from "../io/session/profiles.js";
import type { FullProfile } from "../model/profile.js";

/** The profile that was asked for. Without one, the session chooses from what its input says. */
export async function chooseProfile(
  asked: string | undefined,
  _sources: string[],
  _read: ReadOptions,
): Promise<FullProfile | undefined> {
  return asked === undefined ? undefined : loadProfile(asked);
}

// What has to be settled before tracking begins, since the tables are sized once.
import type { SingleEvent } from "../../formats/event-rows.js";
import type { Input, InputEvent } from "../../formats/input.js";
import { parseProfile, statedIn } from "../../intake/parse-profile.js";
import type { Lessons } from "../../learn/lessons.js";
import type { ClosestApproach, FullProfile, Profile } from "../../model/profile.js";
import { namedProfile } from "../profiles.js";
import { capacityFor } from "./census.js";
import { lookAhead, needsLookAhead } from "./look-ahead.js";

export interface Outset {
  profile: FullProfile;
  /** What a look ahead has found. */
  lessons?: Lessons;
  /** The frame rate of a recording that is numbered by frame. */
  fps?: number;
}

export interface Wishes {
  profile?: FullProfile;
  /** In place of the profile's. */
  outputHz?: number;
  /** A camera's frames a second, which are the rates that the profile leaves out. */
  fps?: number;
  /** There is an output at each frame, whatever rate the profile states. */
  everyFrame?: boolean;
  /** The limits for warnings that a feed declares, where the profile states none. */
  limits?: Partial<ClosestApproach>;
  note(message: string): void;
}

/** The profile that was asked for, with the limits that it leaves out taken from `found`. */
function settled({ profile, outputHz, fps, limits }: Wishes, ...found: Profile[]): FullProfile {
  if (profile !== undefined && (outputHz ?? fps ?? limits) === undefined && found.length === 0)
    return profile;
  const stated = profile === undefined ? {} : statedIn(profile);
  const defaults = parseProfile();
  const all = [defaults, ...found];
  const most = (key: keyof FullProfile["capacity"]): number =>
    stated.capacity?.[key] ?? Math.max(...all.map(({ capacity }) => capacity?.[key] ?? 0));
  return parseProfile({
    ...stated,
    closestApproach: stated.closestApproach ?? limits,
    rateHz: stated.rateHz ?? fps,
    outputHz: outputHz ?? stated.outputHz ?? fps,
    maxDelay: profile ? stated.maxDelay : Math.max(...all.map(({ maxDelay = 0 }) => maxDelay)),
    capacity: {
      tracks: most("tracks"),
      reportsPerCycle: most("reportsPerCycle"),
      sensors: most("sensors"),
    },
  });
}

function withDeclared(wishes: Wishes, events: InputEvent[]): Wishes {
  const [declared] = events.flatMap((event) => (event.type === "sensor" && event.fps) || []);
  const fps = wishes.fps ?? declared;
  const outputHz = wishes.outputHz ?? (wishes.everyFrame ? fps : undefined);
  if (wishes.profile && statedIn(wishes.profile).closestApproach)
    return { ...wishes, fps, outputHz };
  const [limits] = events.flatMap((event) => (event.type === "sensor" && event.limits) || []);
  if (limits !== undefined) {
    wishes.note(
      `warning of what comes within ${limits.distance} m in ${limits.time} s, as suits the feed's craft (a profile's closestApproach changes this)`,
    );
  }
  return { ...wishes, fps, outputHz, limits };
}

/** Whether the recording is to say how large the tables must be. */
export function needsCensus(profile: FullProfile | undefined): boolean {
  if (profile === undefined) return true;
  const { tracks, reportsPerCycle } = statedIn(profile).capacity ?? {};
  return profile.learn && (tracks === undefined || reportsPerCycle === undefined);
}

/** For a recording, of which `first` has been read ahead, with room for all of `counted`. */
export async function outsetOfRecording(
  given: Wishes,
  first: SingleEvent[],
  counted: Input | InputEvent[][] = [],
): Promise<Outset> {
  const wishes = withDeclared(given, first);
  const { profile, note, fps } = wishes;
  const lessons = needsLookAhead(profile) ? await lookAhead(first, profile, note) : undefined;
  if (!needsCensus(profile)) return { profile: settled(wishes), lessons, fps };
  const learnt = lessons?.profile ?? {};
  const capacity = await capacityFor(counted, profile ?? parseProfile(), learnt);
  return { profile: settled(wishes, learnt, { capacity }), lessons, fps };
}

/** For feeds that have not spoken yet. With no profile, there is room for vessels or aircraft. */
export function outsetOfFeeds(given: Wishes, first: InputEvent[] = []): Outset {
  const wishes = withDeclared(given, first);
  const domains = wishes.profile === undefined ? ["marine", "air"].map(namedProfile) : [];
  return { profile: settled(wishes, ...domains), fps: wishes.fps };
}

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parseProfile } from "../../intake/parse-profile.js";
import type { Lessons } from "../../learn/lessons.js";
import type { Dictionary } from "../../model/dictionary.js";
import type { FullProfile } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import type { SavedClock } from "../clock.js";
import type { Resumption } from "../resumption.js";
import { ChunkReader, ChunkType, type FileKind, jsonChunk, opening } from "./chunks.js";
import { readResumption, resumptionChunk, widthsOf } from "./payloads.js";
import { replaceFile } from "./replace-file.js";
import { WIDTHS, type Widths } from "./widths.js";

const STATE_FILE: FileKind = { noun: "state file", signature: "DECITRACKSTA", version: 2 };

/** A running tracker's file reserves every track number that it could give out in this time. */
const RESERVED_SECONDS = 10;

export interface SavedState {
  profile: FullProfile;
  dictionary: Dictionary;
  clock: SavedClock;
  lessons?: Lessons;
  /** The distress beacons that nobody has cleared. */
  beacons?: Track[];
  resumption: Resumption;
}

/** Reads a whole state file, or refuses it. Tracks in a later release's layout are left out. */
export function readStateFile(path: string): SavedState & { isStale: boolean } {
  const reader = new ChunkReader(path, STATE_FILE);
  const [header, body] = [reader.next(), reader.next()];
  reader.close();
  if (header?.type !== ChunkType.Header || body?.type !== ChunkType.Resumption) {
    throw new InputError(
      `${path}: the state file is torn or damaged; remove it to start without its tracks`,
    );
  }
  const stated = header.json<SavedState & { widths?: Widths }>();
  const { dictionary, clock, lessons, beacons } = stated;
  const widths = widthsOf(reader.version, stated.widths, path);
  const profile = parseProfile(stated.profile, path);
  return {
    profile,
    dictionary,
    clock,
    // The sensors may have changed since, so it is held against their reports afresh.
    lessons: lessons && { ...lessons, reports: {} },
    beacons,
    ...readResumption(body, widths, profile, dictionary.origin),
  };
}

/** What a path holds, if anything. Refuses one that could not be kept up to date. */
export function findState(path: string): ReturnType<typeof readStateFile> | undefined {
  try {
    accessSync(dirname(path), constants.W_OK);
    if (!existsSync(path)) return undefined;
    if (!statSync(path).isFile()) throw new InputError(`${path}: expected a regular file`);
    return readStateFile(path);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`${path}: cannot be used as a state file: ${error.message}`);
  }
}

/** Saved tracks depend on the origin and the sensors. What a profile leaves out, the file supplies. */
function fits({ profile: before, dictionary }: SavedState, profile: FullProfile): boolean {
  const names = Object.keys(profile.sensors);
  return (
    dictionary.sensors.length <= profile.capacity.sensors &&
    (profile.origin === undefined || isDeepStrictEqual(profile.origin, dictionary.origin)) &&
    (names.length === 0 || isDeepStrictEqual(names, Object.keys(before.sensors)))
  );
}

/** Keeps a file up to date with the newest checkpoint. The file is replaced whole, or not at all. */
export class StateFile {
  failedSaves = 0;
  private saving: Promise<void> | undefined;
  private lastFailure = "";

  constructor(
    private readonly path: string,
    private readonly profile: FullProfile,
    private readonly note: (message: string) => void,
  ) {}

  /** What there is to resume. Track numbers carry on even where the tracks cannot. */
  load(): Partial<SavedState> {
    const saved = findState(this.path);
    if (saved === undefined) return {};
    if (!saved.isStale && fits(saved, this.profile)) return saved;
    const cause = saved.isStale ? "by a later release" : "with another origin or other sensors";
    this.note(`${this.path}: saved ${cause}, so tracks start afresh, with new numbers`);
    return { resumption: { nextNumber: saved.resumption.nextNumber, sensors: [] } };
  }

  /** Saves in the background, unless the last save is still going on. */
  offer(state: () => Omit<SavedState, "profile">): void {
    this.saving ??= this.write(state(), this.reservedNumbers()).then(() => {
      this.saving = undefined;
    });
  }

  /** Saves, and waits. Only a tracker that has stopped for good reserves no numbers. */
  async save(state: Omit<SavedState, "profile">, hasStopped: boolean): Promise<void> {
    await this.saving;
    await this.write(state, hasStopped ? 0 : this.reservedNumbers());
  }

  private reservedNumbers(): number {
    const { capacity, rateHz } = this.profile;
    return capacity.tracks * Math.ceil(RESERVED_SECONDS * rateHz);
  }

  private async write(state: Omit<SavedState, "profile">, reserved: number): Promise<void> {
    const { resumption, ...header } = state;
    const { path, profile } = this;
    const nextNumber = resumption.nextNumber + reserved;
    const parts = [
      opening(STATE_FILE),
      ...jsonChunk(ChunkType.Header, { widths: WIDTHS, profile, ...header }),
      ...resumptionChunk({ ...resumption, nextNumber, gauges: undefined }),
    ];
    try {
      await replaceFile(path, parts);
      this.lastFailure = "";
    } catch (error) {
      const { message } = error as Error;
      this.failedSaves++;
      if (message !== this.lastFailure) this.note(`${path}: not saved: ${message}`);
      this.lastFailure = message;
    }
  }
}

import type { Dictionary } from "../../model/dictionary.js";
import { InputError } from "../../model/errors.js";
import { parseProfile } from "../../model/parse-profile.js";
import type { FullProfile } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { shiftRecord, showAt } from "../clock.js";
import { CutOffLog, LoggedSolver } from "../cut-offs.js";
import { Replayer } from "../replayer.js";
import { resume } from "../resumption.js";
import type { RunStats } from "../stats.js";
import { type Chunk, ChunkReader, ChunkType } from "./chunks.js";
import { readCycle, readResumption } from "./payloads.js";
import { RECORDING } from "./recorder.js";
import { RELEASE } from "./release.js";

export interface PlayerOptions {
  note(message: string): void;
  link?(serial: number, track: number): void;
  /** Each record that a cycle admits, in an array that is used again. */
  onRecord?(record: Float64Array): void;
  onProgress?(bytesRead: number, bytesInAll: number): void;
}

/** Runs a flight recording's cycles again, with the same inputs, rungs and cut-offs. */
export class Player {
  readonly profile: FullProfile;
  readonly dictionary: Dictionary = { sensors: [], classes: [] };
  private readonly reader: ChunkReader;
  private readonly log = new CutOffLog();
  private readonly replayer: Replayer;
  private refused = { rejected: 0, shed: 0 };
  private shift = 0;

  constructor(
    private readonly path: string,
    private readonly options: PlayerOptions,
  ) {
    this.reader = new ChunkReader(path, RECORDING);
    const header = this.reader.next();
    if (header?.type !== ChunkType.Header) {
      this.reader.close();
      throw new InputError(`${path}: the recording is cut short or damaged before its first cycle`);
    }
    const { release, profile } = header.json<{ release: string; profile: unknown }>();
    if (release !== RELEASE) {
      options.note(`${path}: recorded by release ${release}, whose tracks may differ from these`);
    }
    this.profile = parseProfile(profile, path);
    this.replayer = new Replayer(this.profile, this.dictionary, {
      solver: (batch) => new LoggedSolver(batch, this.log),
      link: options.link,
    });
  }

  *outputs(): Generator<{ t: number; tracks: Track[] }> {
    const { reader, options } = this;
    try {
      let chunk = reader.next();
      for (; chunk !== undefined && chunk.type !== ChunkType.End; chunk = reader.next()) {
        options.onProgress?.(reader.position, reader.size);
        if (chunk.type === ChunkType.Dictionary) Object.assign(this.dictionary, chunk.json());
        if (chunk.type === ChunkType.Resumption) this.restart(chunk);
        if (chunk.type === ChunkType.Cycle) yield* this.step(chunk);
      }
      if (chunk === undefined) {
        const where = `byte ${reader.position} of ${reader.size}`;
        options.note(`${this.path}: cut short or damaged at ${where}; replayed up to there`);
      }
      this.replayer.cycle.finish();
    } finally {
      reader.close();
    }
  }

  stats(): RunStats {
    return this.replayer.stats(this.refused);
  }

  private restart(chunk: Chunk): void {
    const { resumption, isStale } = readResumption(chunk);
    if (isStale) this.options.note(`${this.path}: tracks saved by another release are left out`);
    this.replayer.renew();
    resume(this.replayer.cycle, resumption);
  }

  private *step(chunk: Chunk): Generator<{ t: number; tracks: Track[] }> {
    const { cycle } = this.replayer;
    const { onRecord } = this.options;
    const facts = readCycle(chunk, (record) => {
      cycle.admit(record, 0);
      onRecord?.(shiftRecord(record, 0, this.shift));
    });
    this.refused = facts.refused;
    this.shift = facts.shownTime - facts.time;
    this.log.load(facts.cutOffs);
    cycle.rung = facts.rung;
    const tracks = this.replayer.step(facts.time, facts.isOutput);
    if (tracks !== undefined) yield { t: facts.shownTime, tracks: showAt(tracks, facts.shownTime) };
  }
}

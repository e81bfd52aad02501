import { statSync } from "node:fs";
import { parseProfile } from "../../intake/parse-profile.js";
import type { Dictionary } from "../../model/dictionary.js";
import { Rung } from "../../model/gauges.js";
import { FLAT, globeAt } from "../../model/geodesy.js";
import type { FullProfile } from "../../model/profile.js";
import { worldRecord } from "../../model/settings-records.js";
import type { Track } from "../../model/track.js";
import { batchFor } from "../../tracker/cycle.js";
import { InputError } from "../../util/errors.js";
import type { OwnState } from "../../watch/own-ship.js";
import { shiftRecord, showAt } from "../clock.js";
import { CutOffLog, LoggedSolver } from "../cut-offs.js";
import { Replayer } from "../replayer.js";
import { resume } from "../resumption.js";
import { type CycleTiming, SPENT_LENGTH, Spent } from "../stage-timer.js";
import type { RunStats } from "../stats.js";
import { type Chunk, ChunkReader, ChunkType } from "./chunks.js";
import {
  type CycleFacts,
  type Pace,
  readCycle,
  readPace,
  readResumption,
  widthsOf,
} from "./payloads.js";
import { RECORDING } from "./recorder.js";
import { RELEASE } from "./release.js";
import { piecesUpTo } from "./series.js";
import { upgradeRecord } from "./version-1.js";
import type { Widths } from "./widths.js";

interface RecordingHeader {
  release: string;
  widths?: Widths;
  profile: unknown;
  series?: { index: number };
}

export interface PlayerOptions {
  note(message: string): void;
  link?(serial: number, track: number): void;
  /** Each record that a cycle admits, in an array that is used again. */
  onRecord?(record: Float64Array): void;
  /** With the times that it took when it was recorded. */
  onCycle?(timing: CycleTiming): void;
  onProgress?(bytesRead: number, bytesInAll: number): void;
}

/** Runs a flight recording's cycles again, with the same inputs, rungs, quotas and cut-offs. */
export class Player {
  readonly profile: FullProfile;
  readonly dictionary: Dictionary = { sensors: [], classes: [] };
  private readonly pieces: string[];
  private reader: ChunkReader;
  private readonly widths: Widths;
  private readonly log = new CutOffLog();
  private readonly replayer: Replayer;
  private refused = { rejected: 0, shed: 0 };
  private pace: Pace | undefined;
  private firstTime: number | undefined;
  private shift = 0;
  private globe = FLAT;
  /** A restart waits for its first cycle, since the origin that its tracks are about may follow it. */
  private resumption: Chunk | undefined;

  constructor(
    private readonly path: string,
    private readonly options: PlayerOptions,
  ) {
    this.pieces = piecesUpTo(path);
    this.reader = new ChunkReader(this.pieces[0], RECORDING);
    try {
      const { widths, profile } = this.readHeader();
      this.widths = widthsOf(this.reader.version, widths, path);
      this.profile = parseProfile(profile, path);
    } catch (error) {
      this.reader.close();
      throw error;
    }
    this.replayer = new Replayer(this.profile, this.dictionary, {
      solver: new LoggedSolver(batchFor(this.profile), this.log),
      link: options.link,
      onCycle: options.onCycle,
    });
  }

  *outputs(): Generator<{ t: number; tracks: Track[]; own?: OwnState }> {
    let own: OwnState | undefined;
    for (const chunk of this.chunks()) {
      if (chunk.type === ChunkType.Dictionary) this.takeDictionary(chunk);
      if (chunk.type === ChunkType.Resumption) this.resumption = chunk;
      if (chunk.type === ChunkType.OwnShip) own = chunk.json<OwnState>();
      if (chunk.type === ChunkType.Pace) this.pace = readPace(chunk);
      if (chunk.type !== ChunkType.Cycle) continue;
      for (const output of this.step(chunk)) yield own ? { ...output, own } : output;
      own = undefined;
    }
    this.restartIfDue();
    this.replayer.cycle.finish();
  }

  get gauges(): Float64Array {
    return this.replayer.cycle.gauges;
  }

  stats(): RunStats {
    const { misses = 0, startMisses = 0, shedForTime } = this.pace ?? {};
    const start = { deadlineMisses: startMisses, shed: 0 };
    return {
      ...this.replayer.stats({ ...this.refused, shedForTime }),
      deadlineMisses: misses,
      start,
    };
  }

  private *chunks(): Generator<Chunk> {
    const { pieces, options } = this;
    const bytesInAll = pieces.reduce((sum, path) => sum + statSync(path).size, 0);
    let bytesBefore = 0;
    for (const [index, path] of pieces.entries()) {
      if (index > 0) this.reader = new ChunkReader(path, RECORDING);
      const { reader } = this;
      try {
        // A later piece's header and checkpoint serve only to replay it alone.
        if (index > 0 && reader.next()) reader.next();
        let chunk = reader.next();
        for (; chunk !== undefined && chunk.type !== ChunkType.End; chunk = reader.next()) {
          options.onProgress?.(bytesBefore + reader.position, bytesInAll);
          yield chunk;
        }
        if (chunk === undefined) {
          const where = `byte ${reader.position} of ${reader.size}`;
          options.note(`${path}: cut short or damaged at ${where}; replayed up to there`);
          return;
        }
      } finally {
        reader.close();
      }
      bytesBefore += reader.size;
    }
  }

  private readHeader(): RecordingHeader {
    const { path, reader } = this;
    const chunk = reader.next();
    if (chunk?.type !== ChunkType.Header) {
      throw new InputError(`${path}: the recording is cut short or damaged before its first cycle`);
    }
    const header = chunk.json<RecordingHeader>();
    if (header.release !== RELEASE || reader.version !== RECORDING.version) {
      const source = `release ${header.release} in format ${reader.version}`;
      this.options.note(`${path}: recorded by ${source}, whose tracks may differ from these`);
    }
    if (header.series?.index) {
      this.options.note(`${path}: begins in mid-run, so its tracks may differ from the live ones`);
    }
    return header;
  }

  private takeDictionary(chunk: Chunk): void {
    const { origin } = Object.assign(this.dictionary, chunk.json<Dictionary>());
    if (this.reader.version !== 1) return;
    this.globe = globeAt(origin);
    this.admit(worldRecord(this.profile, origin));
  }

  private admit(record: Float64Array): void {
    this.replayer.cycle.admit(record, 0);
    this.options.onRecord?.(shiftRecord(record, 0, this.shift));
  }

  private restartIfDue(): void {
    const { resumption: chunk, widths, profile, dictionary } = this;
    if (chunk === undefined) return;
    this.resumption = undefined;
    const { resumption, isStale } = readResumption(chunk, widths, profile, dictionary.origin);
    if (isStale) this.options.note(`${this.path}: tracks saved by a later release are left out`);
    this.replayer.renew();
    resume(this.replayer.cycle, resumption);
  }

  /** An older recording has the cycle's time without its stages. */
  private timingOf({ time, shownTime, cycleMs }: CycleFacts): Omit<CycleTiming, "rung"> {
    const spent = new Float64Array(SPENT_LENGTH);
    spent.set(this.pace?.spent.subarray(0, SPENT_LENGTH) ?? []);
    spent[Spent.CycleUs] = Math.round(1000 * cycleMs);
    this.firstTime ??= time;
    return { t: shownTime, startMs: 1000 * (time - this.firstTime), spent };
  }

  private *step(chunk: Chunk): Generator<{ t: number; tracks: Track[] }> {
    this.restartIfDue();
    const facts = readCycle(chunk, this.widths.record, (record) => {
      if (this.reader.version === 1) upgradeRecord(record, this.globe);
      this.admit(record);
    });
    this.refused = facts.refused;
    this.shift = facts.shownTime - facts.time;
    this.log.load(facts.cutOffs);
    const { cycle } = this.replayer;
    cycle.rung = facts.rung;
    // Before there were quotas, the lowest rung took half of the capacity.
    cycle.quota =
      this.pace?.quota ??
      this.profile.capacity.reportsPerCycle >> Number(facts.rung === Rung.Shedding);
    cycle.isQuotaFirm = this.pace?.isQuotaFirm ?? false;
    const tracks = this.replayer.step(facts.time, facts.isOutput, this.timingOf(facts));
    if (tracks !== undefined) yield { t: facts.shownTime, tracks: showAt(tracks, facts.shownTime) };
  }
}

import { renameSync, statSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import type { Dictionary } from "../../model/dictionary.js";
import { InputError } from "../../model/errors.js";
import type { FullProfile } from "../../model/profile.js";
import type { Resumption } from "../resumption.js";
import {
  byteCount,
  ChunkType,
  chunk,
  type FileKind,
  jsonChunk,
  opening,
  signatureOf,
} from "./chunks.js";
import { type CycleFacts, RecordPacker, resumptionChunk } from "./payloads.js";
import { RELEASE } from "./release.js";
import { WIDTHS } from "./widths.js";

export const RECORDING: FileKind = { noun: "recording", signature: "DECITRACKREC", version: 2 };

const MAX_BACKLOG_BYTES = 16 << 20;
const SYNC_EVERY_MS = 1000;

export function isRecording(path: string): boolean {
  try {
    return statSync(path).isFile() && signatureOf(path) === RECORDING.signature;
  } catch {
    // Whoever opens it next says what is wrong with it.
    return false;
  }
}

/**
 * Writes a flight recording without ever making its caller wait. A recording with a hole could not
 * be replayed past it, so after the first failure it stops, and counts the cycles that it lacks.
 */
export class Recorder {
  droppedCycles = 0;
  private readonly packer = new RecordPacker(WIDTHS.record);
  private backlog: Uint8Array[] = [];
  private backlogBytes = 0;
  private backlogCycles = 0;
  private writing: Promise<void> | undefined;
  private hasStopped = false;
  private syncedAtMs = 0;
  private dictionarySize = -1;
  private sensorNames: string[] = [];

  private constructor(
    private readonly file: FileHandle,
    private readonly isRegular: boolean,
    private readonly note: (message: string) => void,
  ) {}

  /** A recording that is in the way becomes PATH.previous: it may tell why the last run ended. */
  static async open(
    path: string,
    profile: FullProfile,
    note: (message: string) => void,
  ): Promise<Recorder> {
    try {
      if (isRecording(path)) renameSync(path, `${path}.previous`);
      const file = await open(path, "w");
      const isRegular = (await file.stat()).isFile();
      const recorder = new Recorder(file, isRegular, (message) => note(`${path}: ${message}`));
      const header = jsonChunk(ChunkType.Header, { release: RELEASE, widths: WIDTHS, profile });
      recorder.append([opening(RECORDING), ...header]);
      return recorder;
    } catch (error) {
      throw new InputError(`${path}: cannot be written: ${(error as Error).message}`);
    }
  }

  /** A new loop has begun, from this. */
  restart(resumption: Resumption): void {
    this.append(resumptionChunk(resumption));
  }

  /** A record that the coming cycle admitted. */
  record(records: Float64Array, at: number): void {
    if (!this.hasStopped) this.packer.add(records, at);
  }

  cycle(facts: CycleFacts, dictionary: Dictionary): void {
    if (this.backlogBytes > MAX_BACKLOG_BYTES) this.stop("the disk is too slow");
    if (this.hasStopped) {
      this.droppedCycles++;
      return;
    }
    const size =
      dictionary.sensors.length + dictionary.classes.length + (dictionary.origin ? 1 : 0);
    const isRenamed = this.sensorNames.some((name, slot) => name !== dictionary.sensors[slot]);
    if (size > this.dictionarySize || isRenamed) {
      this.append(jsonChunk(ChunkType.Dictionary, dictionary));
      this.dictionarySize = size;
      this.sensorNames = [...dictionary.sensors];
    }
    this.backlogCycles++;
    this.append(this.packer.cycleChunk(facts));
  }

  stop(reason: string): void {
    if (!this.hasStopped) this.note(`the recording stops here, and tracking goes on: ${reason}`);
    this.hasStopped = true;
  }

  async close(): Promise<void> {
    this.syncedAtMs = Number.NEGATIVE_INFINITY;
    this.append(chunk(ChunkType.End));
    await this.writing;
    await this.file.close();
  }

  private append(parts: Uint8Array[]): void {
    if (this.hasStopped) return;
    this.backlog.push(...parts);
    this.backlogBytes += byteCount(parts);
    this.writing ??= this.writeBacklog();
  }

  private async writeBacklog(): Promise<void> {
    while (this.backlog.length > 0) {
      const { backlog, backlogCycles } = this;
      this.backlog = [];
      this.backlogBytes = this.backlogCycles = 0;
      try {
        await this.write(Buffer.concat(backlog));
      } catch (error) {
        this.stop((error as Error).message);
        this.droppedCycles += backlogCycles + this.backlogCycles;
        this.backlog = [];
      }
    }
    this.writing = undefined;
  }

  private async write(bytes: Buffer): Promise<void> {
    await this.file.writeFile(bytes);
    if (!this.isRegular || performance.now() - this.syncedAtMs < SYNC_EVERY_MS) return;
    this.syncedAtMs = performance.now();
    await this.file.datasync();
  }
}

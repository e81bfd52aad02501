import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { Dictionary } from "../../model/dictionary.js";
import type { FullProfile } from "../../model/profile.js";
import type { OwnState } from "../../watch/own-ship.js";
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
import { isStream, unwritable } from "./claimed-file.js";
import { type CycleFacts, paceChunk, RecordPacker, resumptionChunk } from "./payloads.js";
import { RELEASE } from "./release.js";
import { RotatingFile } from "./rotating-file.js";
import type { Rotation } from "./rotation.js";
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

/** A device or a pipe, which takes one piece and no more. */
interface Stream {
  append(bytes: Buffer): Promise<void>;
  release(): Promise<void>;
}

async function openStream(path: string): Promise<Stream> {
  try {
    const file = await open(path, "w");
    return { append: (bytes) => file.writeFile(bytes), release: () => file.close() };
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** Chunks that wait to be written to one piece. */
interface Batch {
  opensPiece: boolean;
  parts: Uint8Array[];
  cycles: number;
}

/**
 * Writes a flight recording without ever making its caller wait. A piece with a hole could not be
 * replayed past it, so a failure ends the piece. The cycles until a checkpoint can open the next
 * are counted.
 */
export class Recorder {
  droppedCycles = 0;
  private readonly packer = new RecordPacker(WIDTHS.record);
  private backlog: Batch[] = [];
  private backlogBytes = 0;
  private pieceBytes = 0;
  private writtenBytes = 0;
  /** Pieces of one series follow each other with no cycle missing. */
  private series = { id: randomUUID(), index: 0 };
  private writing: Promise<void> | undefined;
  private hasStopped = false;
  /** From a failure until a write succeeds, so that each new attempt is not told again. */
  private isFailing = false;
  private syncedAtMs = 0;
  private dictionarySize = -1;
  private sensorNames: string[] = [];

  private constructor(
    private readonly file: RotatingFile | Stream,
    private readonly profile: FullProfile,
    private readonly note: (message: string) => void,
  ) {
    this.openPiece();
  }

  /** Claims the file. What it holds is set aside at the first cycle, and not before. */
  static async open(
    path: string,
    profile: FullProfile,
    note: (message: string) => void,
    rotation: Rotation = {},
  ): Promise<Recorder> {
    const named = (message: string): void => note(`${path}: ${message}`);
    const file = isStream(path) ? await openStream(path) : new RotatingFile(path, rotation, named);
    return new Recorder(file, profile, named);
  }

  /** A new loop has begun, from this. */
  restart(resumption: Resumption): void {
    this.append(resumptionChunk(resumption));
  }

  /** A record that the coming cycle admitted. */
  record(records: Float64Array, at: number): void {
    if (!this.hasStopped) this.packer.add(records, at);
  }

  cycle(facts: CycleFacts, dictionary: Dictionary, own?: OwnState): void {
    if (this.backlogBytes > MAX_BACKLOG_BYTES) this.stop("the disk is too slow");
    // Taken in any case, so that no record is left over for a later piece.
    const cycle = this.packer.cycleChunk(facts);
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
    if (own !== undefined) this.append(jsonChunk(ChunkType.OwnShip, own));
    if (facts.pace !== undefined) this.append(paceChunk(facts.pace));
    this.append(cycle, 1);
  }

  /** The last cycle left a checkpoint, from which a new piece can be replayed alone. */
  checkpoint(resumption: () => Resumption): void {
    if (!(this.file instanceof RotatingFile)) return;
    if (this.hasStopped) {
      if (this.writing !== undefined) return;
      this.hasStopped = false;
      this.series = { id: randomUUID(), index: 0 };
    } else {
      if (!this.file.isDue(this.pieceBytes) || this.backlog.some((b) => b.opensPiece)) return;
      this.append(chunk(ChunkType.End));
      this.series.index++;
    }
    this.openPiece(resumption());
  }

  stop(reason: string): void {
    if (!this.isFailing) this.note(`the recording stops here, and tracking goes on: ${reason}`);
    this.hasStopped = this.isFailing = true;
  }

  async close(): Promise<void> {
    this.syncedAtMs = Number.NEGATIVE_INFINITY;
    if (this.backlog.at(-1)?.opensPiece && this.series.index > 0 && this.dictionarySize < 0) {
      // No cycle followed the last checkpoint, so the piece before it keeps the name.
      this.backlog.pop();
    } else {
      this.append(chunk(ChunkType.End));
    }
    await this.writing;
    await this.file.release();
  }

  /** The piece waits in the backlog for its first cycle. */
  private openPiece(from?: Resumption): void {
    const { profile, series } = this;
    const parts = [
      opening(RECORDING),
      ...jsonChunk(ChunkType.Header, { release: RELEASE, widths: WIDTHS, profile, series }),
      ...(from === undefined ? [] : resumptionChunk(from)),
    ];
    this.backlog.push({ opensPiece: true, parts, cycles: 0 });
    this.pieceBytes = byteCount(parts);
    this.backlogBytes += this.pieceBytes;
    this.dictionarySize = -1;
  }

  private append(parts: Uint8Array[], cycles = 0): void {
    if (this.hasStopped) return;
    if (this.backlog.length === 0) this.backlog.push({ opensPiece: false, parts: [], cycles: 0 });
    const batch = this.backlog[this.backlog.length - 1];
    batch.parts.push(...parts);
    batch.cycles += cycles;
    this.backlogBytes += byteCount(parts);
    this.pieceBytes += byteCount(parts);
    if (this.isReady()) this.writing ??= this.writeBacklog();
  }

  private isReady(): boolean {
    const [next] = this.backlog;
    return next !== undefined && (!next.opensPiece || next.cycles > 0);
  }

  private async writeBacklog(): Promise<void> {
    while (this.isReady()) {
      const [batch] = this.backlog.splice(0, 1);
      this.backlogBytes -= byteCount(batch.parts);
      try {
        await this.write(batch);
      } catch (error) {
        this.stop((error as Error).message);
        for (const { cycles } of [batch, ...this.backlog.splice(0)]) this.droppedCycles += cycles;
        this.backlogBytes = 0;
      }
    }
    this.writing = undefined;
  }

  private async write({ opensPiece, parts }: Batch): Promise<void> {
    const { file } = this;
    const bytes = Buffer.concat(parts);
    if (!(file instanceof RotatingFile)) return file.append(bytes);
    if (opensPiece) {
      await file.rotate();
      this.writtenBytes = 0;
    }
    // What followed would have no header.
    if ((await file.size()) !== this.writtenBytes)
      throw new Error("another program moved or cut it");
    await file.append(bytes);
    this.writtenBytes += bytes.length;
    if (this.isFailing && !this.hasStopped) {
      this.isFailing = false;
      this.note(`recording again, with ${this.droppedCycles} cycles not recorded so far`);
    }
    if (performance.now() - this.syncedAtMs < SYNC_EVERY_MS) return;
    this.syncedAtMs = performance.now();
    await file.sync();
  }
}

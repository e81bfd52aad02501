// The chunks that hold doubles. Each list in them has its length before it.
import type { Rung } from "../../model/gauges.js";
import type { FullProfile, LatLon } from "../../model/profile.js";
import { ReportField } from "../../model/records.js";
import { STATE_VERSION } from "../../tracker/state.js";
import type { Resumption } from "../resumption.js";
import { bytesOf, type Chunk, ChunkType, chunk } from "./chunks.js";
import { upgradeResumption, VERSION_1_WIDTHS } from "./version-1.js";
import { checkWidths, paddedCounts, paddedRecord, paddedState, type Widths } from "./widths.js";

/** A mask is a double, which holds this many bits exactly. A wider record has several. */
const FIELDS_PER_MASK = 52;

/** The widths of a file's rows, from its version and what its header states. */
export const widthsOf = (version: number, stated: Widths | undefined, path: string): Widths =>
  version === 1 ? VERSION_1_WIDTHS : checkWidths(stated, path);

/** How a cycle kept time. It has a chunk of its own before the cycle's, which older files lack. */
export interface Pace {
  /** The deadlines missed so far, and those of them that fell in the start. */
  misses: number;
  startMisses: number;
  /** Laid out as `Spent`. */
  spent: Float64Array;
  /** The reports that it had time for. */
  quota: number;
  isQuotaFirm: boolean;
  /** Of the reports shed so far before the loop, those that there was no time for. */
  shedForTime: number;
}

/** All that decided one cycle, but for its records. */
export interface CycleFacts {
  time: number;
  shownTime: number;
  isOutput: boolean;
  rung: Rung;
  cycleMs: number;
  /** The reports so far that never reached the loop. */
  refused: { rejected: number; shed: number };
  cutOffs: Float64Array;
  pace?: Pace;
}

class Cursor {
  private at = 0;

  constructor(private readonly doubles: Float64Array) {}

  get isDone(): boolean {
    return this.at >= this.doubles.length;
  }

  number(): number {
    return this.doubles[this.at++];
  }

  list(): Float64Array {
    const length = this.number();
    this.at += length;
    return this.doubles.subarray(this.at - length, this.at);
  }
}

const numbers = (...values: number[]): Uint8Array => bytesOf(Float64Array.from(values));
const list = (values: Float64Array = new Float64Array()): Uint8Array[] => [
  numbers(values.length),
  bytesOf(values),
];

export function resumptionChunk({ nextNumber, state, gauges, sensors }: Resumption): Uint8Array[] {
  const lists = [state, gauges, ...sensors].flatMap((values) => list(values));
  return chunk(ChunkType.Resumption, numbers(STATE_VERSION, nextNumber), ...lists);
}

/** `isStale` says that it held tracks in a later release's layout, which are left out. */
export function readResumption(
  from: Chunk,
  widths: Widths,
  profile: FullProfile,
  origin: LatLon | undefined,
): { resumption: Resumption; isStale: boolean } {
  const cursor = new Cursor(from.doubles());
  const version = cursor.number();
  const isKnown = version <= STATE_VERSION;
  const resumption: Resumption = { nextNumber: cursor.number(), sensors: [] };
  const state = cursor.list();
  const gauges = cursor.list();
  if (isKnown && state.length > 0) resumption.state = paddedState(state, widths);
  if (isKnown && gauges.length > 0) resumption.gauges = paddedCounts(gauges, widths);
  while (!cursor.isDone) resumption.sensors.push(paddedRecord(cursor.list()));
  if (version === 1) upgradeResumption(resumption, profile, origin);
  return { resumption, isStale: !isKnown && state.length > 0 };
}

export function paceChunk(pace: Pace): Uint8Array[] {
  const { misses, startMisses, spent, quota, isQuotaFirm, shedForTime } = pace;
  const load = numbers(quota, Number(isQuotaFirm), shedForTime);
  return chunk(ChunkType.Pace, numbers(misses, startMisses), ...list(spent), load);
}

export function readPace(from: Chunk): Pace {
  const cursor = new Cursor(from.doubles());
  return {
    misses: cursor.number(),
    startMisses: cursor.number(),
    spent: cursor.list(),
    quota: cursor.number(),
    isQuotaFirm: cursor.number() === 1,
    shedForTime: cursor.number(),
  };
}

/** Gathers a cycle's records, each as a mask of the fields that it has and then their values. */
export class RecordPacker {
  private packed = new Float64Array(1024);
  private length = 0;

  constructor(private readonly width: number) {}

  add(records: Float64Array, at: number): void {
    if (this.length + 2 * this.width > this.packed.length) {
      const larger = new Float64Array(2 * this.packed.length);
      larger.set(this.packed);
      this.packed = larger;
    }
    for (let first = 0; first < this.width; first += FIELDS_PER_MASK) {
      this.addFields(records, at + first, Math.min(this.width - first, FIELDS_PER_MASK));
    }
  }

  private addFields(records: Float64Array, at: number, count: number): void {
    const { packed } = this;
    const maskAt = this.length++;
    let mask = 0;
    for (let field = 0, bit = 1; field < count; field++, bit *= 2) {
      if (Number.isNaN(records[at + field])) continue;
      packed[this.length++] = records[at + field];
      mask += bit;
    }
    packed[maskAt] = mask;
  }

  /** The chunk of a cycle that admitted the records added since the last one. */
  cycleChunk(facts: CycleFacts): Uint8Array[] {
    const { time, shownTime, isOutput, rung, cycleMs, refused, cutOffs } = facts;
    const records = this.packed.slice(0, this.length);
    this.length = 0;
    return chunk(
      ChunkType.Cycle,
      numbers(time, shownTime, Number(isOutput), rung, cycleMs, refused.rejected, refused.shed),
      ...list(cutOffs.slice()),
      bytesOf(records),
    );
  }
}

/** Gives each of a cycle's records to `admit`, in an array that is used again. */
export function readCycle(
  from: Chunk,
  width: number,
  admit: (record: Float64Array) => void,
): CycleFacts {
  const cursor = new Cursor(from.doubles());
  const facts: CycleFacts = {
    time: cursor.number(),
    shownTime: cursor.number(),
    isOutput: cursor.number() === 1,
    rung: cursor.number(),
    cycleMs: cursor.number(),
    refused: { rejected: cursor.number(), shed: cursor.number() },
    cutOffs: cursor.list(),
  };
  const record = new Float64Array(Math.max(width, ReportField.Width)).fill(Number.NaN);
  while (!cursor.isDone) {
    for (let field = 0, mask = 0; field < width; field++) {
      if (field % FIELDS_PER_MASK === 0) mask = cursor.number();
      const rest = Math.floor(mask / 2);
      record[field] = mask > 2 * rest ? cursor.number() : Number.NaN;
      mask = rest;
    }
    admit(record);
  }
  return facts;
}

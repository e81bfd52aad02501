import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { arrivalOf, expanded } from "../../formats/event-rows.js";
import type { Input, InputEvent, ReportEvent } from "../../formats/input.js";
import { byArrival } from "./arrival.js";
import { merge } from "./merge.js";

/** Reports that are sorted in memory at a time. */
const RUN_REPORTS = 50000;
const BLOCK_REPORTS = 256;

/**
 * Puts reports in order of arrival, given that none is more than `disorder` seconds older than one
 * before it. Equal times keep their order, and other events go ahead. What does not fit in memory
 * waits in a temporary file.
 */
export async function* sorted(input: Input, disorder: number, runReports = RUN_REPORTS): Input {
  if (disorder === 0) return yield* input;
  const spill = new Spill();
  let waiting: ReportEvent[] = [];
  try {
    for await (const batch of input) {
      const others: InputEvent[] = [];
      for (const event of expanded(batch)) (event.type === "report" ? waiting : others).push(event);
      yield others;
      if (waiting.length >= runReports) {
        await spill.add(waiting.sort(byArrival));
        waiting = [];
      } else if (spill.runs.length === 0 && disorder < Infinity && waiting.length > 0) {
        const newest = arrivalOf(waiting.sort(byArrival)[waiting.length - 1]);
        const due = waiting.findIndex((event) => newest - arrivalOf(event) <= disorder);
        yield waiting.splice(0, due);
      }
    }
    const last = async function* (): Input {
      yield* blocks(waiting.sort(byArrival));
    };
    yield* merge([...spill.runs, last()]);
  } finally {
    await spill.close();
  }
}

function* blocks(events: ReportEvent[]): Iterable<ReportEvent[]> {
  for (let at = 0; at < events.length; at += BLOCK_REPORTS)
    yield events.slice(at, at + BLOCK_REPORTS);
}

/** Sorted runs in one file, which has no name and so cannot be left behind. */
class Spill {
  readonly runs: Input[] = [];
  private file: FileHandle | undefined;
  private size = 0;

  async add(run: ReportEvent[]): Promise<void> {
    this.file ??= await namelessFile();
    const offsets = [this.size];
    for (const block of blocks(run)) {
      const bytes = Buffer.from(JSON.stringify(block));
      await this.file.appendFile(bytes);
      this.size += bytes.length;
      offsets.push(this.size);
    }
    this.runs.push(readRun(this.file, offsets));
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}

async function* readRun(file: FileHandle, offsets: number[]): Input {
  for (let block = 1; block < offsets.length; block++) {
    const buffer = Buffer.allocUnsafe(offsets[block] - offsets[block - 1]);
    await file.read({ buffer, position: offsets[block - 1] });
    yield JSON.parse(buffer.toString());
  }
}

async function namelessFile(): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), "decitrack-"));
  try {
    return await open(join(folder, "runs"), "a+");
  } finally {
    await rm(folder, { recursive: true });
  }
}

// The earlier parts of a file: tracks.0001.csv, tracks.0002.csv and so on beside tracks.csv.
import { existsSync, readdirSync, type Stats } from "node:fs";
import { open, readFile, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { between, count, list, optional, section, text } from "../../util/schema.js";
import { systemReason } from "../../util/system-errors.js";
import { isDiskFull } from "./claimed-file.js";
import { replaceFile } from "./replace-file.js";

/** Bounds the folder and the ledger where pieces are tiny, as when a service restarts for ever. */
const MAX_PIECES = 10_000;
/** FAT keeps a file's time no finer than this. */
const FILE_TIME_MS = 2000;
/** A file is known again by this many of its first bytes, which reach well past any header row. */
const OPENING_BYTES = 1024;

const whole = count(0, Number.MAX_SAFE_INTEGER);
const time = between(-Number.MAX_VALUE, Number.MAX_VALUE);
const ledgerSchema = section({
  lastNumber: whole,
  kept: list(section({ number: whole, size: whole, mtimeMs: time })),
  removed: section({ pieces: whole, bytes: whole }),
  /** How the file that was last written under the name begins, in base 64. */
  opening: optional(text()),
});
type Ledger = ReturnType<typeof ledgerSchema>;
type Entry = Ledger["kept"][number];

export function piecePath(path: string, number: number): string {
  const { dir, name, ext } = parse(path);
  return join(dir, `${name}.${String(number).padStart(4, "0")}${ext}`);
}

/** The numbers of the files that are named like its pieces, whoever made them, in rising order. */
export function pieceNumbers(path: string): number[] {
  const stem = `${parse(path).name}.`;
  return readdirSync(dirname(path))
    .flatMap((name) => {
      const number = Number.parseInt(name.slice(stem.length), 10);
      return Number.isSafeInteger(number) && name === basename(piecePath(path, number))
        ? number
        : [];
    })
    .sort((a, b) => a - b);
}

const isUnchanged = ({ size, mtimeMs }: Entry, found: Stats): boolean =>
  found.size === size && Math.abs(found.mtimeMs - mtimeMs) <= FILE_TIME_MS;

async function openingOf(path: string): Promise<Buffer> {
  const file = await open(path);
  const reading = file.read(Buffer.alloc(OPENING_BYTES));
  const { buffer, bytesRead } = await reading.finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/**
 * Sets a file aside, and removes the oldest pieces. A name proves nothing (tracks.2024.csv may be
 * a user's), so a piece is removed only if a ledger lists it and it has not changed since. The
 * ledger is saved before each step, so that neither a full disk nor a kill can hide a piece from it.
 */
export class Pieces {
  private hasComplained = false;

  private constructor(
    private readonly path: string,
    private readonly ledger: Ledger,
    private readonly note: (message: string) => void,
  ) {}

  static async of(path: string, note: (message: string) => void): Promise<Pieces> {
    const removed = { pieces: 0, bytes: 0 };
    let ledger: Ledger = { lastNumber: 0, kept: [], removed, opening: undefined };
    try {
      ledger = ledgerSchema(JSON.parse(await readFile(ledgerPath(path), "utf8")), ["ledger"]);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") {
        note(`${ledgerPath(path)} cannot be read, so the pieces that it listed are kept for good`);
      }
    }
    return new Pieces(path, ledger, note);
  }

  /** To be called before bytes are appended to the file, which has this size. */
  async expect(bytes: Buffer, size: number): Promise<void> {
    if (size >= OPENING_BYTES || bytes.length === 0) return;
    const length = Math.min(size + bytes.length, OPENING_BYTES);
    const written = size > 0 ? this.opening.subarray(0, size) : Buffer.alloc(0);
    this.ledger.opening = Buffer.concat([written, bytes], length).toString("base64");
    await this.save();
  }

  /** Whether the file holds what this run or an earlier one wrote. */
  async isOurs(): Promise<boolean> {
    const found = await openingOf(this.path);
    return found.equals(this.opening.subarray(0, found.length));
  }

  /** Renames the file as the next piece, which is never removed. Returns that name. */
  async setAsideForGood(): Promise<string> {
    this.ledger.lastNumber = this.nextNumber();
    return this.renameAs(this.ledger.lastNumber);
  }

  /** The same for a piece that is removed in its turn. The pieces are trimmed to fit `bytes`. */
  async setAside(bytes: number): Promise<string> {
    const { path, ledger } = this;
    const found = await stat(path);
    let entry = ledger.kept.at(-1);
    // An earlier attempt may have listed it already, and come no further.
    if (!entry || !isUnchanged(entry, found) || existsSync(piecePath(path, entry.number))) {
      entry = { number: this.nextNumber(), size: found.size, mtimeMs: found.mtimeMs };
      ledger.kept.push(entry);
      ledger.lastNumber = entry.number;
    }
    await this.trimTo(bytes).catch((error) => this.complain(error));
    await this.save();
    return this.renameAs(entry.number);
  }

  private get opening(): Buffer {
    return Buffer.from(this.ledger.opening ?? "", "base64");
  }

  private nextNumber(): number {
    return Math.max(this.ledger.lastNumber, pieceNumbers(this.path).at(-1) ?? 0) + 1;
  }

  private async renameAs(number: number): Promise<string> {
    await rename(this.path, piecePath(this.path, number));
    return basename(piecePath(this.path, number));
  }

  /** Removes the oldest pieces, but never the newest, until the rest fit. */
  private async trimTo(bytes: number): Promise<void> {
    const { kept } = this.ledger;
    let total = kept.reduce((sum, { size }) => sum + size, 0);
    while (kept.length > 1 && (total > bytes || kept.length > MAX_PIECES)) {
      await this.remove(kept[0]);
      total -= kept.splice(0, 1)[0].size;
    }
  }

  private async remove(entry: Entry): Promise<void> {
    const path = piecePath(this.path, entry.number);
    const found = await stat(path).catch(() => undefined);
    if (found && !isUnchanged(entry, found)) return;
    // One that is gone already still counts: a run may have died before it saved the ledger.
    await rm(path, { force: true });
    const { removed } = this.ledger;
    removed.pieces++;
    removed.bytes += entry.size;
    this.note(`removed ${basename(path)} to stay within --keep (${removed.pieces} so far)`);
  }

  /** Throws on a full disk, which has no room for output either. No other failure costs output. */
  private async save(): Promise<void> {
    try {
      await replaceFile(ledgerPath(this.path), `${JSON.stringify(this.ledger)}\n`);
    } catch (error) {
      if (isDiskFull(error)) throw error;
      this.complain(error);
    }
  }

  private complain(error: unknown): void {
    if (this.hasComplained) return;
    this.hasComplained = true;
    this.note(`its older pieces are not being kept in order: ${systemReason(error)}`);
  }
}

const ledgerPath = (path: string): string => join(dirname(path), `.${basename(path)}.pieces`);

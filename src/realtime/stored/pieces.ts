// The earlier parts of a file: tracks.0001.csv, tracks.0002.csv and so on beside tracks.csv.
import { readdirSync } from "node:fs";
import { readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { between, count, list, section } from "../../util/schema.js";
import { systemReason } from "../../util/system-errors.js";

/** Bounds the folder and the ledger where pieces are tiny, as when a service restarts for ever. */
const MAX_PIECES = 10_000;
/** FAT keeps a file's time no finer than this. */
const FILE_TIME_MS = 2000;

const whole = count(0, Number.MAX_SAFE_INTEGER);
const time = between(-Number.MAX_VALUE, Number.MAX_VALUE);
const ledgerSchema = section({
  lastNumber: whole,
  kept: list(section({ number: whole, size: whole, mtimeMs: time })),
  removed: section({ pieces: whole, bytes: whole }),
});
type Ledger = ReturnType<typeof ledgerSchema>;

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

/**
 * Sets a file aside, and removes the oldest pieces. A name proves nothing (tracks.2024.csv may be
 * a user's), so a piece is removed only if a ledger lists it and it has not changed since.
 */
export class Pieces {
  private constructor(
    private readonly path: string,
    private readonly ledger: Ledger,
    private readonly note: (message: string) => void,
  ) {}

  static async of(path: string, note: (message: string) => void): Promise<Pieces> {
    let ledger: Ledger = { lastNumber: 0, kept: [], removed: { pieces: 0, bytes: 0 } };
    try {
      ledger = ledgerSchema(JSON.parse(await readFile(ledgerPath(path), "utf8")), ["ledger"]);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") {
        note(`${ledgerPath(path)} cannot be read, so the pieces that it listed are kept for good`);
      }
    }
    return new Pieces(path, ledger, note);
  }

  /** Renames the file as the next piece, and returns that name. */
  async setAside(isRemovable: boolean): Promise<string> {
    const { path, ledger } = this;
    const { size, mtimeMs } = await stat(path);
    const number = Math.max(ledger.lastNumber, pieceNumbers(path).at(-1) ?? 0) + 1;
    await rename(path, piecePath(path, number));
    ledger.lastNumber = number;
    if (isRemovable) ledger.kept.push({ number, size, mtimeMs });
    return piecePath(path, number);
  }

  /** Removes the oldest pieces, but never the newest, until the rest fit. Then saves the ledger. */
  async trimTo(bytes: number): Promise<void> {
    const { kept } = this.ledger;
    try {
      let total = kept.reduce((sum, { size }) => sum + size, 0);
      while (kept.length > 1 && (total > bytes || kept.length > MAX_PIECES)) {
        await this.remove(kept[0]);
        total -= kept.splice(0, 1)[0].size;
      }
      const path = ledgerPath(this.path);
      await writeFile(`${path}.new`, `${JSON.stringify(this.ledger)}\n`, { flush: true });
      await rename(`${path}.new`, path);
    } catch (error) {
      this.note(`its older pieces are not being kept in order: ${systemReason(error)}`);
    }
  }

  private async remove({ number, size, mtimeMs }: Ledger["kept"][number]): Promise<void> {
    const path = piecePath(this.path, number);
    const found = await stat(path).catch(() => undefined);
    if (found && (found.size !== size || Math.abs(found.mtimeMs - mtimeMs) > FILE_TIME_MS)) return;
    // One that is gone already still counts: a run may have died before it saved the ledger.
    await rm(path, { force: true });
    const { removed } = this.ledger;
    removed.pieces++;
    removed.bytes += size;
    this.note(`removed ${basename(path)} to stay within --keep (${removed.pieces} so far)`);
  }
}

const ledgerPath = (path: string): string => join(dirname(path), `.${basename(path)}.pieces`);

import { accessSync, constants } from "node:fs";
import { basename, dirname } from "node:path";
import { ClaimedFile, claimIfRoom, unwritable } from "./claimed-file.js";
import { Pieces } from "./pieces.js";
import { DEFAULT_KEEP_MB, type Rotation } from "./rotation.js";

/** Removing a piece gives up this small a share of the history. */
const PIECES_PER_BUDGET = 8;

/** A claimed file that is set aside in pieces, within a budget. One call at a time. */
export class RotatingFile {
  private readonly path: string;
  private readonly budgetBytes: number;
  private readonly pieceBytes: number;
  private readonly pieceMs: number;
  private file: ClaimedFile | undefined;
  private pieces: Pieces | undefined;
  private begunAtMs = performance.now();

  /** It changes nothing on the disk until it is first rotated. */
  constructor(
    path: string,
    { keep = DEFAULT_KEEP_MB, rotate = Number.POSITIVE_INFINITY }: Rotation,
    private readonly note: (message: string) => void,
  ) {
    this.budgetBytes = 1e6 * keep;
    this.pieceBytes = this.budgetBytes / PIECES_PER_BUDGET;
    this.pieceMs = 1000 * rotate;
    this.file = claimIfRoom(path);
    this.path = this.file?.path ?? path;
    try {
      accessSync(dirname(this.path), constants.W_OK);
    } catch (error) {
      this.release();
      throw unwritable(dirname(this.path), error);
    }
  }

  /** Whether a piece of this size should end. Its age is by a clock that never steps. */
  isDue(size: number): boolean {
    return size >= this.pieceBytes || performance.now() - this.begunAtMs >= this.pieceMs;
  }

  size(): Promise<number> {
    return this.claimed().size();
  }

  /** Sets aside whatever the file holds, and leaves it empty. */
  async rotate(): Promise<void> {
    this.begunAtMs = performance.now();
    const size = await this.size();
    const isInherited = this.pieces === undefined;
    if (size > 0) await this.claimed().sync().catch(ignore);
    const pieces = this.pieces ?? (await Pieces.of(this.path, this.note));
    this.pieces = pieces;
    if (size === 0) return;
    // It was not written under this budget, which would remove it at once.
    const isOversized = isInherited && size > this.budgetBytes;
    const name = basename(await pieces.setAside(!isOversized));
    if (isInherited) this.note(`what it held is kept as ${name}`);
    if (isOversized) this.note(`${name} is larger than --keep, and is left for you to remove`);
    try {
      this.claimed();
    } finally {
      await pieces.trimTo(this.budgetBytes - this.pieceBytes);
    }
  }

  append(bytes: Buffer): Promise<void> {
    return this.claimed().append(bytes);
  }

  sync(): Promise<void> {
    return this.claimed().sync();
  }

  release(): void {
    this.file?.release();
    this.file = undefined;
  }

  /** The file that has the name, which is a new one if the last was moved away. */
  private claimed(): ClaimedFile {
    if (this.file?.isInPlace() === false) this.release();
    this.file ??= new ClaimedFile(this.path);
    return this.file;
  }
}

/** A piece that cannot be synced is still better set aside than written over. */
const ignore = (): void => {};

import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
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
  private pieces: Promise<Pieces> | undefined;
  /** Until the first rotation, the file holds what was there before this run. */
  private isInherited = true;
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
    if (size > 0) {
      await this.claimed().sync().catch(ignore);
      await this.setAside(size);
      this.claimed();
    }
    this.isInherited = false;
  }

  async append(bytes: Buffer): Promise<void> {
    await (await this.loadPieces()).expect(bytes, await this.size());
    await this.claimed().append(bytes);
  }

  sync(): Promise<void> {
    return this.claimed().sync();
  }

  release(): void {
    this.file?.release();
    this.file = undefined;
  }

  private async setAside(size: number): Promise<void> {
    const { isInherited, budgetBytes, note } = this;
    const pieces = await this.loadPieces();
    const isOurs = await pieces.isOurs();
    // What was written under a larger budget would be removed at once under this one.
    if (isOurs && !(isInherited && size > budgetBytes)) {
      const name = await pieces.setAside(budgetBytes - this.pieceBytes);
      if (isInherited) note(`the last run's output is now ${name}, until --keep needs the room`);
    } else {
      const reason = isOurs
        ? "it is larger than --keep"
        : "no live run is known to have written it";
      note(`what it held is kept as ${await pieces.setAsideForGood()} for good, since ${reason}`);
    }
  }

  private loadPieces(): Promise<Pieces> {
    this.pieces ??= Pieces.of(this.path, this.note);
    return this.pieces;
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

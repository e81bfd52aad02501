import {
  closeSync,
  existsSync,
  fdatasync,
  fstat,
  fstatSync,
  ftruncate,
  openSync,
  realpathSync,
  rmSync,
  statSync,
  writeFile,
} from "node:fs";
import { constants } from "node:os";
import { promisify } from "node:util";
import { InputError } from "../../util/errors.js";
import { systemReason } from "../../util/system-errors.js";
import { platform } from "../platform.js";

/** A device, a pipe or another name for an open descriptor: it is never locked or renamed. */
export function isStream(path: string): boolean {
  if (/^\/(dev\/(std|fd\/)|proc\/)/.test(path)) return true;
  return existsSync(path) && !statSync(path).isFile();
}

export const isDiskFull = (error: unknown): boolean =>
  ["ENOSPC", "EDQUOT", "EFBIG"].includes((error as NodeJS.ErrnoException | undefined)?.code ?? "");

export function unwritable(path: string, cause: unknown): InputError {
  const error = new InputError(`${path}: cannot be written: ${systemReason(cause)}`);
  return Object.assign(error, { cause });
}

/**
 * A regular file that this process alone may write. A claim changes nothing in it, and the system
 * ends the claim however the process ends.
 */
export class ClaimedFile {
  /** Where the file really is, past any link. */
  readonly path: string;
  private readonly fd: number;
  private isPlaceholder: boolean;

  constructor(path: string, name = path) {
    this.isPlaceholder = !existsSync(path);
    try {
      // Every write goes to the end, so one after logrotate's copytruncate leaves no hole.
      this.fd = openSync(path, "a");
      this.path = realpathSync(path);
    } catch (error) {
      throw unwritable(name, error);
    }
    // A file system that has no locks gives another error, and is used without them.
    if (platform.tryLockFile(this.fd) === constants.errno.EWOULDBLOCK || !this.isInPlace()) {
      closeSync(this.fd);
      throw new InputError(
        `${name}: is in use by another decitrack; stop it, or name another file`,
      );
    }
  }

  /** False once someone has moved or removed it. */
  isInPlace(): boolean {
    const [named, open] = [statSync(this.path, { throwIfNoEntry: false }), fstatSync(this.fd)];
    return named?.ino === open.ino && named.dev === open.dev;
  }

  async size(): Promise<number> {
    return (await promisify(fstat)(this.fd)).size;
  }

  empty(): Promise<void> {
    return promisify(ftruncate)(this.fd, 0);
  }

  /** Writes all or nothing: a full disk must not leave half a row for the next to run into. */
  async append(bytes: Buffer): Promise<void> {
    this.isPlaceholder = false;
    const before = await this.size();
    try {
      await promisify(writeFile)(this.fd, bytes);
    } catch (error) {
      if ((await this.size()) > before) await promisify(ftruncate)(this.fd, before);
      throw error;
    }
  }

  sync(): Promise<void> {
    return promisify(fdatasync)(this.fd);
  }

  /** A file that was made only to be claimed is removed again. */
  release(): void {
    if (this.isPlaceholder && this.isInPlace()) rmSync(this.path, { force: true });
    closeSync(this.fd);
  }
}

/** Undefined where the disk has no room even for an empty file. */
export function claimIfRoom(path: string, name = path): ClaimedFile | undefined {
  try {
    return new ClaimedFile(path, name);
  } catch (error) {
    if (isDiskFull((error as Error).cause)) return undefined;
    throw error;
  }
}

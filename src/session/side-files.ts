// The files that a session writes beside its tracks.
import { fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { isRecording } from "../realtime/stored/recorder.js";
import { piecesUpTo } from "../realtime/stored/series.js";
import { outletFor } from "../transports/file.js";
import { folderAt, wouldJoin } from "../transports/folder.js";
import type { Outlet } from "../transports/transport.js";
import { InputError } from "../util/errors.js";
import { profileInUse, profileText } from "./learning/profile-text.js";
import type { Observer, Session } from "./observer.js";

/** Writes the final figures as JSON. It opens the file at once, so that a bad path costs no run. */
export async function statsFile(path: string): Promise<Observer> {
  const outlet = await outletFor(path);
  return {
    finish: (stats) => outlet.send([`${JSON.stringify(stats, null, 2)}\n`]),
    close: () => outlet.close(),
  };
}

/** Writes the profile at the end, with all that was learnt. */
export async function profileFile(path: string): Promise<Observer> {
  const outlet = await outletFor(path);
  let session: Session | undefined;
  return {
    start(started) {
      session = started;
    },
    finish: (stats) => session && outlet.send([profileText(profileInUse(session, stats))]),
    close: () => outlet.close(),
  };
}

/** Which report fed which track, as CSV. */
export class LinksFile {
  private rows = "report,track\n";

  private constructor(private readonly outlet: Outlet) {}

  static async open(path: string): Promise<LinksFile> {
    return new LinksFile(await outletFor(path));
  }

  add(serial: number, track: number): void {
    this.rows += `${serial},${track}\n`;
  }

  async flush(): Promise<void> {
    const { rows } = this;
    this.rows = "";
    if (rows !== "") await this.outlet.send([rows]);
  }

  close(): Promise<void> {
    return this.outlet.close();
  }
}

/** What tells one file from another, whatever it is called. Devices and URLs may be shared. */
function identityOf(path: string, standardStream: number): string | undefined {
  if (path.includes("://")) return undefined;
  try {
    const stats = path === "-" ? fstatSync(standardStream) : statSync(path);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A flight recording is read with its earlier pieces. */
function filesReadFor(input: string): string[] {
  if (isFolder(input)) return folderAt(input).paths;
  return isRecording(input) ? piecesUpTo(input) : [input];
}

const wouldBeReadWith = (folder: string, output: string): boolean =>
  isFolder(dirname(output)) &&
  realpathSync(dirname(output)) === realpathSync(folder) &&
  wouldJoin(folderAt(folder), basename(output));

/** Refuses to write over an input, into a folder's recording, or twice to one file. */
export function refuseOverwrites(
  inputs: (string | undefined)[],
  outputs: (string | undefined)[],
): void {
  const named = inputs.filter((input) => input !== undefined);
  const read = new Set(named.flatMap(filesReadFor).map((path) => identityOf(path, 0)));
  const written = new Set<string>();
  for (const path of outputs.filter((output) => output !== undefined)) {
    const identity = identityOf(path, 1) ?? (path === "-" ? path : undefined);
    if (identity === undefined) continue;
    const name = path === "-" ? "standard output" : path;
    if (read.has(identity)) throw new InputError(`${name}: is an input, and would be overwritten`);
    const folder = named.find((input) => isFolder(input) && wouldBeReadWith(input, path));
    if (folder !== undefined)
      throw new InputError(`${name}: would be read as part of ${folder}; write it elsewhere`);
    if (written.has(identity)) throw new InputError(`${name}: is named for two outputs`);
    written.add(identity);
  }
}

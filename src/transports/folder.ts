// The two kinds of folder that are one recording: a ROS 2 bag, and a detector's labels.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../util/errors.js";

const BAG = /\.(mcap|db3)(\.zstd)?$/;
const LABELS = /\d\.txt$/;
const MAX_LABEL_BYTES = 1 << 20;
/** Lines of labels are passed on in chunks of about this many characters. */
const CHUNK_LENGTH = 32768;

export interface Folder {
  /** Its files, in the order of the numbers in their names. */
  paths: string[];
  size: number;
  holdsLabels: boolean;
}

export function folderAt(path: string): Folder {
  const all = readdirSync(path);
  const holdsLabels = !all.some((name) => BAG.test(name));
  const names = all.filter(
    (name) => (holdsLabels ? LABELS : BAG).test(name) && !name.startsWith("."),
  );
  if (names.length === 0) {
    throw new InputError(
      `${path}: expected a file, or a folder with a ROS 2 bag or YOLO's numbered labels in it`,
    );
  }
  const paths = names
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .map((name) => join(path, name));
  const sizes = paths.map((each) => statSync(each).size);
  const large = holdsLabels ? sizes.findIndex((size) => size > MAX_LABEL_BYTES) : -1;
  if (large >= 0) throw new InputError(`${paths[large]}: expected at most 1 MB of labels`);
  return { paths, size: sizes.reduce((sum, size) => sum + size, 0), holdsLabels };
}

/** Whether a file of this name, or a numbered piece of one, would be read with the folder. */
export const wouldJoin = ({ holdsLabels }: Folder, name: string): boolean =>
  BAG.test(name) || (holdsLabels && name.endsWith(".txt"));

/** Every line of the files, each after its file's name and a colon. An empty file has one line. */
export function* namedLines(paths: string[], onRead?: (count: number) => void): Iterable<Buffer> {
  let text = "";
  for (const path of paths) {
    const bytes = readFileSync(path);
    onRead?.(bytes.length);
    const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
    for (const line of bytes
      .toString(isWide ? "utf16le" : "utf8")
      .trim()
      .split(/[\r\n]+/))
      text += `${basename(path)}:${line}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}

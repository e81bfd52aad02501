// YOLO's labels, a file to a frame. They come as one stream, with each line after its file's name.
import { InputError } from "../../util/errors.js";
import { printable, quote } from "../../util/quote.js";
import type { CreateDecoder } from "../decoder.js";
import type { InputReport } from "../input.js";
import { Frames, frameIn } from "../mot/frames.js";
import { Lines } from "../text/lines.js";

const MAX_LINE_BYTES = 4096;

export const createDecoder: CreateDecoder = (events, { camera }) => {
  const frames = new Frames(events, camera);
  let video: string | undefined;
  frames.declare("YOLO's labels");

  const line = (text: string, number: number): void => {
    const colon = text.lastIndexOf(":");
    const [name, label] = [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1).trim()];
    const stem = name.replace(/(?<!\d)\d+\.txt$/, "");
    video ??= stem;
    if (stem !== video && name.endsWith(".txt")) {
      const both = [video, stem].map((each) => quote(`${each}N.txt`)).join(" and ");
      throw new InputError(`${events.source}: ${both} are of different videos; give each a folder`);
    }
    const frame = frameIn(name);
    try {
      const box = label === "" ? {} : boxIn(label);
      events.report({ ...frames.scan(frame, "frame", frame), ...box }, "frame", frame);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (Number.isNaN(frame)) events.problem(error.message, "line", number);
      else events.problem(printable(error.message), "frame", frame);
    }
  };
  const problem = (message: string, number: number): void =>
    events.problem(message, "line", number);
  return new Lines({ line, problem }, { maxLineBytes: MAX_LINE_BYTES });
};

/** After the box may come a score, and then a tracker's number, which is not used. */
function boxIn(label: string): InputReport {
  const cells = label.split(/\s+/);
  const [, x, y, width, height, score] = cells.map(Number);
  if (cells.length > 7 || !Number.isFinite(x + y + width + height) || width <= 0 || height <= 0)
    throw new InputError(`expected a class, a box's centre and its size, found ${quote(label)}`);
  const isScore = score >= 0 && score <= 1 && (cells.length === 7 || !/^\d+$/.test(cells[5]));
  const box = { left: x - width / 2, top: y - height / 2, width, height };
  return { ...box, class: cells[0], confidence: isScore ? score : undefined };
}

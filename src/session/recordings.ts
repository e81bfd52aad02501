import { arrivalOf, expanded, hasReports, rowsIn } from "../formats/event-rows.js";
import type { BlockEvent, Input, InputEvent, ReadOptions } from "../formats/input.js";
import { LATE_COPY, LateFixes } from "../formats/nmea/late-fixes.js";
import type { OwnShip } from "../formats/own-ship.js";
import { isEpoch } from "../formats/units.js";
import { type InputFile, inputFile } from "../transports/input-files.js";
import { InputError } from "../util/errors.js";
import { decodeFile } from "./decode-file.js";
import { wildTime } from "./order/arrival.js";
import { merge } from "./order/merge.js";
import { sorted } from "./order/sort.js";
import { asTheyCome } from "./order/stream.js";
import { type Survey, survey } from "./order/survey.js";

/**
 * The reports of files, or of standard input for "-", merged in order of arrival and in bounded
 * memory. The files' sensors come first, and every report has a time.
 * Serial numbers run on from one file to the next.
 */
export async function* readRecordings(paths: string[], options: ReadOptions = {}): Input {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new InputError("standard input can be read only once");
  }
  const files = paths.map(inputFile);
  const bytesInAll = files.reduce((sum, { size }) => sum + (size ?? 0), 0);
  let bytesRead = 0;
  const onRead = (count: number): void => {
    bytesRead += count;
    options.onProgress?.(bytesRead, bytesInAll);
  };
  const decode = (file: InputFile, timesOnly: boolean): Input =>
    decodeFile(file.name, file.bytes(timesOnly ? {} : { onRead }), {
      ...options,
      live: false,
      timesOnly,
    });

  const stored = files.filter(({ size }) => size !== undefined);
  const surveys = await surveyAll(stored, (file) => decode(file, true), options.ownShip);
  const inputs: Input[] = [];
  let rows = 0;
  for (const [index, file] of stored.entries()) {
    const found = surveys[index];
    inputs.push(sorted(checked(decode(file, false), found, rows), found.disorder));
    rows += found.rows;
  }
  yield surveys.flatMap(({ sensors }) => sensors);
  const timed = surveys.filter(({ first, last }) => first <= last);
  if (timed.some(({ last }) => !isEpoch(last)) && timed.some(({ first }) => isEpoch(first))) {
    const message = "only some of the files have dates, so their times do not line up";
    yield [{ type: "note", message }];
  }
  const pipes = files.filter(({ size }) => size === undefined);
  if (pipes.length > 0) {
    const piped = merge(pipes.map((pipe) => asTheyCome(decode(pipe, false))));
    inputs.push(
      pipes.length === files.length && pipes.length === 1 ? piped : numbered(piped, rows),
    );
  }
  yield* files.length > 1 ? withoutLateCopies(merge(inputs)) : merge(inputs);
}

/** Two AIS feeds may hold the same messages, one of them late. */
async function* withoutLateCopies(input: Input): Input {
  const fixes = new LateFixes();
  const judge = (event: InputEvent): InputEvent => {
    if (event.type !== "report" || event.report.sensor !== "ais") return event;
    const { identity, lat, lon, speed, course, t = 0 } = event.report;
    if (identity === undefined || lat === undefined || lon === undefined) return event;
    const isCopy = fixes.isCopy(String(identity), { lat, lon, speed, course }, t);
    return isCopy ? { type: "problem", message: LATE_COPY, place: event.place } : event;
  };
  for await (const batch of input) yield batch.map(judge);
}

async function surveyAll(
  files: InputFile[],
  decode: (file: InputFile) => Input,
  ownShip: OwnShip | undefined,
): Promise<Survey[]> {
  const surveys: Survey[] = [];
  for (const file of files) surveys.push(await survey(decode(file)));
  // A radar's targets may have lacked what a later file tells of own ship.
  for (const [index, file] of files.slice(0, -1).entries()) {
    if (ownShip?.isKnown && surveys[index].hasProblems) surveys[index] = await survey(decode(file));
  }
  return surveys;
}

async function* checked(input: Input, { earliest, latest }: Survey, rowsBefore: number): Input {
  const isSound = (time: number): boolean => time >= earliest && time <= latest;
  const isAllSound = ({ block }: BlockEvent): boolean => block.arrivedWithin(earliest, latest);
  const check = (event: InputEvent): InputEvent => {
    if (hasReports(event)) event.serial += rowsBefore;
    return event.type !== "report" || isSound(arrivalOf(event)) ? event : wildTime(event);
  };
  for await (const batch of input) {
    // The survey has described the sensors already.
    yield expanded(batch, isAllSound)
      .filter(({ type }) => type !== "sensor")
      .map(check);
  }
}

/** The length of a pipe is not known beforehand, so its rows are numbered after the files'. */
async function* numbered(input: Input, rowsBefore: number): Input {
  let rows = rowsBefore;
  for await (const batch of input) {
    for (const event of batch) {
      if (hasReports(event)) event.serial = rows + 1;
      rows += rowsIn(event);
    }
    yield batch;
  }
}

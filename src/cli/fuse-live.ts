import { InvalidArgumentError, Option } from "commander";
import { MAX_LEVEL, MAX_NAME } from "../formats/centre/header.js";
import { MAX_ZOOM, QUADKEY } from "../formats/centre/tiles.js";
import type { TupleOptions } from "../fusion/tuples/solve.js";
import type { LatLon } from "../model/profile.js";
import { CENTRE_DEFAULTS } from "../session/centre/defaults.js";
import { refuseOverwrites } from "../session/side-files.js";
import { outletFor } from "../transports/file.js";
import { showPicture } from "../viewer/picture.js";
import { numberFrom, wholeNumberFrom } from "./number-options.js";
import { outFormatOption } from "./out-format.js";
import { exitSoon, stopSignal } from "./process.js";
import { note } from "./terminal.js";
import { captionOf, openPageServer, titleOf, type ViewFlags } from "./view-options.js";

export interface CentreFlags extends TupleOptions, ViewFlags {
  in: string[];
  out?: string[];
  outFormat?: string;
  name: string;
  level: number;
  quadkey?: string[];
  origin?: LatLon;
  rate: number;
  delay: number;
  maxAge: number;
  acceleration: number;
  registration: number;
  estimateBias: boolean;
  reference?: string;
  seconds?: number;
  stats?: string;
}

export const centreOptions = (): Option[] => [
  new Option("--in <url...>", "where boards publish, such as mqtt://HOST/decitrack/boards"),
  outFormatOption(),
  new Option("--name <name>", "what a centre above knows this one by")
    .argParser(parseName)
    .default(CENTRE_DEFAULTS.name),
  new Option("--level <n>", "it hears boards, and centres of lower levels")
    .argParser(wholeNumberFrom(1, MAX_LEVEL))
    .default(CENTRE_DEFAULTS.level),
  new Option("--quadkey <tile...>", "hear these tiles only").argParser(addTile),
  new Option("--origin <lat,lon>", "where x = y = 0; by default, at the first track").argParser(
    parseOrigin,
  ),
  new Option("--rate <hz>", "pictures a second")
    .argParser(numberFrom(0.01, 50))
    .default(CENTRE_DEFAULTS.rateHz),
  new Option("--delay <s>", "how long a picture waits for the messages of its time")
    .argParser(numberFrom(0, 60))
    .default(CENTRE_DEFAULTS.delay),
  new Option("--max-age <s>", "how long a silent board's tracks stay")
    .argParser(numberFrom(0.1, 300))
    .default(CENTRE_DEFAULTS.maxAge),
  new Option("--acceleration <m/s²>", "what targets typically do, for carrying tracks to one time")
    .argParser(numberFrom(0, 1000))
    .default(CENTRE_DEFAULTS.acceleration),
  new Option("--reference <board>", "a board whose place is known to be right")
    .argParser(parseName)
    .conflicts("estimateBias"),
  new Option("--no-estimate-bias", "do not learn and remove each board's offset"),
  new Option("--registration <m>", "allow for an error of this size that is not a constant offset")
    .argParser(numberFrom(0, 1e5))
    .default(CENTRE_DEFAULTS.registration),
  new Option("--seconds <s>", "stop after this long").argParser(numberFrom(0, 1e9)),
  new Option("--stats <file>", "write counts and times at the end, as JSON"),
];

function parseName(text: string): string {
  if (text.length > 0 && text.length <= MAX_NAME) return text;
  throw new InvalidArgumentError(`Expected 1 to ${MAX_NAME} characters.`);
}

function addTile(text: string, earlier: string[] = []): string[] {
  if (QUADKEY.test(text)) return [...earlier, text];
  throw new InvalidArgumentError(`Expected up to ${MAX_ZOOM} digits, each from 0 to 3.`);
}

function parseOrigin(text: string): LatLon {
  const parts = text.split(",");
  if (parts.length !== 2) throw new InvalidArgumentError("Expected LAT,LON in degrees.");
  return { lat: numberFrom(-90, 90)(parts[0]), lon: numberFrom(-180, 360)(parts[1]) };
}

export async function runLiveCentre(flags: CentreFlags): Promise<void> {
  const { runCentre } = await import("../session/centre/live-centre.js");
  const { out = ["-"], rate: rateHz, quadkey: quadkeys } = flags;
  refuseOverwrites([], [...out, flags.stats]);
  const statsFile = flags.stats === undefined ? undefined : await outletFor(flags.stats);
  const server = await openPageServer(flags);
  const caption = captionOf({ ...flags, title: titleOf(flags.in) });
  const onPicture = server && showPicture(server, { ...caption, period: 1 / rateHz }).show;
  try {
    const signal = stopSignal();
    const stats = await runCentre({ ...flags, out, rateHz, quadkeys, note, signal, onPicture });
    await statsFile?.send([`${JSON.stringify(stats, null, 2)}\n`]);
  } finally {
    await Promise.all([statsFile?.close(), server?.close()]);
    exitSoon();
  }
}

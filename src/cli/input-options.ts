import { type Command, Option } from "commander";
import type { DateOrder, ReadOptions } from "../formats/input.js";
import { OwnShip } from "../formats/own-ship.js";
import { INPUT_FORMATS } from "../formats/readers.js";
import { fieldNamed } from "../formats/reports/columns.js";
import { FIELDS } from "../formats/reports/fields.js";
import { parseSite, type Site, siteOf } from "../formats/sites.js";
import { checkEncoding } from "../formats/text/encoding.js";
import { InputError } from "../util/errors.js";
import { numberFrom } from "./number-options.js";
import { note } from "./terminal.js";

/** What commander makes of the options that addInputOptions() adds. */
export interface InputFlags {
  format?: string;
  column?: string[];
  dates?: DateOrder;
  encoding?: string;
  site?: string[];
  ownMmsi?: string;
  fps?: number;
  topic?: string[];
  frame?: string;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addInputOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--format <name>", "the input's format, if its content does not show it").choices(
        INPUT_FORMATS,
      ),
    )
    .option(
      "--column <field=name>",
      'the column that holds a field, such as "alt=Height (ft)"; may be repeated',
      collect,
    )
    .addOption(
      new Option("--dates <order>", "whether 01/02/2024 has the day or the month first").choices([
        "dmy",
        "mdy",
      ]),
    )
    .option(
      "--fps <rate>",
      "frames a second of detections that are numbered by frame; 30 for boxes by default",
      numberFrom(0.01, 1000),
    )
    .option(
      "--topic <name>",
      "a ROS topic to use, leaving out the other sensors; may be repeated",
      collect,
    )
    .option("--frame <name>", "the ROS frame of the tracks; the root of the transforms by default")
    .option("--encoding <name>", "the code page of text that is not Unicode")
    .option(
      "--site <[sensor=]lat,lon[,height]>",
      "where a fixed radar stands, if its ASTERIX or NMEA does not say; may be repeated",
      collect,
    )
    .option("--own-mmsi <mmsi>", "own ship's MMSI, if its transponder is heard as another vessel");
}

export function readOptions(flags: InputFlags): ReadOptions {
  const { format, column = [], dates, encoding, site = [] } = flags;
  const sites = new Map(site.map(parseNamedSite));
  const ownShip = new OwnShip();
  ownShip.site = siteOf(sites, "radar");
  if (flags.ownMmsi !== undefined) ownShip.statedIdentity = parseMmsi(flags.ownMmsi);
  return {
    format,
    columns: Object.fromEntries(column.map(parseColumn)),
    dates,
    camera: { fps: flags.fps },
    topics: flags.topic,
    frame: flags.frame?.replace(/^\//, ""),
    sites,
    onConnectionNote: note,
    ownShip,
    encoding: encoding === undefined ? undefined : checkEncoding(encoding),
  };
}

function parseMmsi(text: string): string {
  if (/^\d{9}$/.test(text) && Number(text) > 0) return String(Number(text));
  throw new InputError(`--own-mmsi: expected nine digits, found "${text}"`);
}

function parseNamedSite(text: string): [sensor: string, Site] {
  const equals = text.lastIndexOf("=");
  return [text.slice(0, Math.max(equals, 0)), parseSite("--site", text.slice(equals + 1))];
}

function parseColumn(text: string): [field: string, heading: string] {
  const [name, ...heading] = text.split("=");
  const field = fieldNamed(name);
  if (field !== undefined && heading.length > 0) return [field, heading.join("=").trim()];
  throw new InputError(
    `--column: expected FIELD=NAME, found "${text}"; the fields are ${Object.keys(FIELDS).join(", ")}`,
  );
}

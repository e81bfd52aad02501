// --view and --report. The viewer itself is loaded only when one of them is given.
import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { StudyResult } from "../lab/study-result.js";
import { type Address, parseAddress } from "../session/http.js";
import type { Observer } from "../session/observer.js";
import type { Caption } from "../viewer/framer.js";
import type { ReportOptions } from "../viewer/report/session-report.js";
import type { PageServer } from "../viewer/server.js";
import { numberFrom } from "./number-options.js";
import { note } from "./terminal.js";

export interface ViewFlags extends Pick<ReportOptions, "truth" | "cutoff" | "verdict"> {
  view?: Address | boolean;
  viewHost?: string[];
  report?: string;
  tiles?: string;
  tilesCredit?: string;
  /** Not an option: what the command calls its run. */
  title?: string;
  /** Not an option: whether the command is about timing, so that the page starts with it open. */
  showsTiming?: boolean;
}

function parseTiles(text: string): string {
  const isTemplate = ["{z}", "{x}", "{y}"].every((part) => text.includes(part));
  if (isTemplate && /^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError("Expected a URL such as https://HOST/{z}/{x}/{y}.png.");
}

function addTileOptions(command: Command): Command {
  if (command.options.some(({ long }) => long === "--tiles")) return command;
  return command
    .option("--tiles <url>", "map tiles for the page, with {z}, {x} and {y}", parseTiles)
    .option("--tiles-credit <text>", "the credit that the tiles' licence asks for");
}

export function addViewOptions(command: Command, { isOn = false } = {}): Command {
  const where = "on 127.0.0.1:8410 by default";
  const parse = (text: string): Address => parseAddress(text, "--view");
  command.option("--view [[host:]port]", `serve the live page, ${where}`, parse);
  if (isOn) command.option("--no-view", "serve no page").setOptionValue("view", true);
  command.option(
    "--view-host <name...>",
    "further names that the page and the metrics may be opened by",
  );
  return addTileOptions(command);
}

export function addReportOptions(command: Command, { takesTruth = false } = {}): Command {
  command.option("--report <file.html>", "write the run as one page, with a time slider");
  if (takesTruth) command.option("--truth <file>", "CSV of the truth, for the report to score");
  command.option(
    "--cutoff <metres>",
    "in the report's scores, how far a track may be from its target (default: 50)",
    numberFrom(1e-6, 1e7),
  );
  return addTileOptions(command);
}

/** Names a run by its sources. A page is passed around, so it gets no folder, login or query. */
export function titleOf(sources: string[]): string {
  const nameOf = (source: string): string => {
    if (source.includes("://")) return source.replace(/\/\/.*@/, "//").split("?")[0];
    return source === "-" ? "standard input" : basename(source);
  };
  return sources.map(nameOf).join(", ");
}

export function captionOf(flags: ViewFlags): Caption {
  const { title = "Live", tiles: url, tilesCredit: credit, showsTiming } = flags;
  return { title, showsTiming, tiles: url === undefined ? undefined : { url, credit } };
}

/** Starts the page's server if it is asked for, and prints its address. */
export async function openPageServer(flags: ViewFlags): Promise<PageServer | undefined> {
  if (!flags.view) return undefined;
  const { servePage } = await import("../viewer/server.js");
  const server = await servePage({
    address: flags.view === true ? undefined : flags.view,
    hosts: flags.viewHost,
    token: process.env.DECITRACK_VIEW_TOKEN || undefined,
  });
  note(`the live page is at ${server.url}`);
  return server;
}

/** Each is handed over as soon as it is open, so that it can be closed if the next one fails. */
export async function* viewObservers(flags: ViewFlags): AsyncIterable<Observer> {
  const caption = captionOf(flags);
  const server = await openPageServer(flags);
  if (server !== undefined) yield (await import("../viewer/live.js")).showSession(server, caption);
  if (flags.report !== undefined) {
    const { reportSession } = await import("../viewer/report/session-report.js");
    yield await reportSession(flags.report, { ...flags, caption, note });
  } else if (flags.truth !== undefined) note("--truth does nothing without --report");
}

/** Runs a study, and writes its report if there is a path for one. */
export async function withReport(
  path: string | undefined,
  study: () => StudyResult | Promise<StudyResult>,
): Promise<StudyResult> {
  if (path === undefined) return study();
  const { openReportFile } = await import("../viewer/report/report-file.js");
  const file = await openReportFile(path);
  try {
    const result = await study();
    await file.write({ ...result, histograms: [] });
    return result;
  } finally {
    await file.close();
  }
}

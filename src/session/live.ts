import type { SingleEvent } from "../formats/event-rows.js";
import type { InputEvent, ReadOptions } from "../formats/input.js";
import { type LiveOptions, Runtime } from "../realtime/runtime.js";
import type { LiveStats } from "../realtime/stats.js";
import { type ClaimedFile, claimIfRoom } from "../realtime/stored/claimed-file.js";
import { isRecording } from "../realtime/stored/recorder.js";
import { findState } from "../realtime/stored/state-file.js";
import { isUrl } from "../transports/endpoint.js";
import { InputError } from "../util/errors.js";
import type { Watch } from "../watch/watch.js";
import { type Feed, Feeder, firstTime } from "./feeder.js";
import { needsLookAhead } from "./learning/look-ahead.js";
import { type Outset, outsetOfFeeds, outsetOfRecording, type Wishes } from "./learning/outset.js";
import { allOf, type Observer, type Truth } from "./observer.js";
import { openerOf } from "./opening.js";
import { peek } from "./peek.js";
import { ProblemLog } from "./problem-log.js";
import { readRecordings } from "./recordings.js";
import { openSink, type SinkOptions, type TrackSink } from "./sinks.js";
import { openSource } from "./sources.js";

export interface LiveSessionOptions extends LiveOptions, Wishes {
  /** Opens the feeds. They are to end when the signal is given. */
  feeds(signal: AbortSignal): Feed[];
  /** Where the caller has read ahead, and settled the profile itself. */
  outset?: Outset;
  out: string[];
  /** For every sink, such as the format where a location does not show it. */
  sink?: Partial<SinkOptions>;
  seconds?: number;
  /** Ends the run cleanly. */
  signal: AbortSignal;
  /** Called once any files have proved readable. */
  observers(): Promise<Observer[]>;
  truthAt?(t: number): Truth[] | undefined;
  onStart?(runtime: Runtime): void;
}

const SUMMARY_EVERY_MS = 10_000;
const PATIENCE_MS = 2000;
/** A file is looked into no further than this, which bounds the memory that it takes. */
export const LOOK_AHEAD_REPORTS = 8000;

/** Opens sources by their locations. Several files become one feed, in order of time. */
export function openFeeds(locations: string[], read: ReadOptions, signal: AbortSignal): Feed[] {
  const flight = locations.find(isRecording);
  if (flight !== undefined) {
    throw new InputError(`${flight}: a flight recording is replayed by "decitrack track"`);
  }
  const feeds = locations.map((name) => ({ name, ...openSource(name, { ...read, signal }) }));
  const files = feeds.filter(({ paced }) => paced).map(({ name }) => name);
  if (files.length < 2) return feeds;
  const merged = { name: files.join(", "), paced: true, input: readRecordings(files, read) };
  return [merged, ...feeds.filter(({ paced }) => !paced)];
}

/** Tracks by the clock until the feeds end, the time is up, or the signal is given. */
export async function runLive(options: LiveSessionOptions): Promise<LiveStats> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const { note } = options;
  const sinks: TrackSink[] = [];
  const problems = new ProblemLog(note);
  const summaries = setInterval(() => problems.summarise(), SUMMARY_EVERY_MS);
  // A feed that gives nothing but problems must be heard while its first report is awaited.
  const firstEvents = (feed: Feed, wanted = 1): Promise<SingleEvent[]> =>
    peekInto(feed, wanted, (event) => {
      if (event.type === "note") note(event.message);
      if (event.type === "problem") problems.add(event.message, event.place);
      return event.type === "note" || event.type === "problem";
    });
  let observer = allOf([]);
  let stateLock: ClaimedFile | undefined;
  let settleStart = (_isStarted: boolean): void => {};
  const started = new Promise<boolean>((resolve) => {
    settleStart = resolve;
  });
  const openSinks = async (locations: string[]): Promise<void> => {
    const { sink, keep, rotate } = options;
    const all = { ...sink, keep, rotate, started, live: true, note, onGone: end };
    for (const location of locations) sinks.push(await openSink(location, all));
  };
  const isFile = (location: string): boolean => location !== "-" && !isUrl(location);
  options.signal.addEventListener("abort", end);
  try {
    if (options.signal.aborted) end();
    if (options.state !== undefined) {
      findState(options.state);
      // Each save replaces the state file, so its lock is a file of its own.
      stateLock = claimIfRoom(`${options.state}.lock`, options.state);
    }
    const feeds = options.feeds(ending.signal);
    const openUrls = openerOf(feeds);
    const file = feeds.find(({ paced }) => paced);
    const looksAhead = !options.outset && feeds.length === 1 && needsLookAhead(options.profile);
    const fileEvents = file && (await firstEvents(file, looksAhead ? LOOK_AHEAD_REPORTS : 1));
    // Files come first, so that a second start is refused before it takes a port or a line.
    await openSinks(options.out.filter(isFile));
    observer = allOf(await options.observers());
    await openSinks(options.out.filter((location) => !isFile(location)));
    const { profile, lessons } =
      fileEvents && looksAhead
        ? await outsetOfRecording(options, fileEvents)
        : (options.outset ?? outsetOfFeeds(options));
    if (file === undefined && options.profile === undefined)
      awaitFirstReport(
        feeds.map((feed) => firstEvents(feed)),
        note,
      );
    let watch: Watch | undefined;
    const runtime = await Runtime.start(profile, {
      ...options,
      lessons,
      startTime: fileEvents && firstTime(fileEvents),
      ownShip: options.sink?.ownShip,
      openInputs: openUrls,
      onRecord: observer.record,
      onCycle: observer.cycle,
      onLoopPause: observer.loopPause,
      onOutput(t, tracks) {
        observer.output(t, tracks, options.truthAt?.(t));
        for (const sink of sinks) sink.write(t, tracks, watch?.alarms);
      },
    });
    watch = runtime.watch;
    settleStart(true);
    if (options.seconds !== undefined) runtime.clock.endAfter(options.seconds);
    const counted = [...sinks];
    const stats = (): LiveStats => {
      const figures = runtime.stats();
      for (const sink of counted) figures.dropped.outputs += sink.dropped;
      return figures;
    };
    runtime.watched = stats;
    const isPlayback = feeds.every(({ paced }) => paced);
    observer.start({
      live: true,
      isPlayback,
      profile,
      dictionary: runtime.dictionary,
      watch,
      particularsOf: (identity) => feeder.intake.particulars.get(identity),
      stats,
    });
    options.onStart?.(runtime);
    const feeder = new Feeder(
      runtime,
      profile,
      feeds,
      ending.signal,
      note,
      problems,
      options.sink?.ownShip,
    );
    await track(runtime, feeder, feeds, ending);
    await Promise.all(sinks.splice(0).map((sink) => sink.close()));
    const final = stats();
    await observer.finish(final);
    return final;
  } finally {
    end();
    settleStart(false);
    stateLock?.release();
    clearInterval(summaries);
    options.signal.removeEventListener("abort", end);
    await Promise.all([...sinks.map((sink) => sink.close()), observer.close()]);
  }
}

async function peekInto(
  feed: Feed,
  wanted: number,
  isDealtWith: (event: InputEvent) => boolean,
): Promise<SingleEvent[]> {
  const peeking = peek(feed.input, wanted, isDealtWith);
  feed.input = (async function* () {
    yield* (await peeking).input;
  })();
  return (await peeking).events;
}

/** Says so if the feeds stay silent. A feed's failure is met again when the feed is read. */
function awaitFirstReport(peeks: Promise<unknown>[], note: (message: string) => void): void {
  const timer = setTimeout(note, PATIENCE_MS, "waiting for a first report").unref();
  const stopWaiting = (): void => clearTimeout(timer);
  Promise.race(peeks).then(stopWaiting, stopWaiting);
}

async function track(
  runtime: Runtime,
  feeder: Feeder,
  feeds: Feed[],
  ending: AbortController,
): Promise<void> {
  const { intake } = feeder;
  ending.signal.addEventListener("abort", () => runtime.stop());
  if (ending.signal.aborted) runtime.stop();
  const feeding = feeder.run().then(() => {
    if (ending.signal.aborted) return;
    intake.problems.summarise();
    if (runtime.resumedAt === undefined) intake.requireReports(feeds.map(({ name }) => name));
    runtime.clock.endWithOutput(feeder.lastArrival);
  });
  try {
    // A feed that is slow to notice the end is not waited for.
    await Promise.race([runtime.ended, feeding.then(() => runtime.ended)]);
  } finally {
    ending.abort();
    await runtime.ended;
    runtime.rejected = intake.problems.count;
    intake.problems.summarise();
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import type { InputEvent, ReadOptions } from "../formats/input.js";
import { InputError } from "../model/errors.js";
import type { FullProfile } from "../model/profile.js";
import { type LiveOptions, Runtime } from "../realtime/runtime.js";
import type { LiveStats } from "../realtime/stats.js";
import { isRecording } from "../realtime/stored/recorder.js";
import { findState } from "../realtime/stored/state-file.js";
import { type Feed, Feeder, firstTime } from "./feeder.js";
import { allOf, type Observer, type Truth } from "./observer.js";
import { peek, profileForFeeds } from "./peek.js";
import { ProblemLog } from "./problem-log.js";
import { readRecordings } from "./recordings.js";
import { openSink, type SinkOptions, type TrackSink } from "./sinks.js";
import { openSource } from "./sources.js";

export interface LiveSessionOptions extends LiveOptions {
  /** Without one, the feeds' own sensors choose it. */
  profile?: FullProfile;
  /** Opens the feeds. They are to end when the signal is given. */
  feeds(signal: AbortSignal): Feed[];
  out: string[];
  /** For every sink, such as the format where a location does not show it. */
  sink?: Partial<SinkOptions>;
  seconds?: number;
  /** Ends the run cleanly. */
  signal: AbortSignal;
  /** Called once any files have proved readable, so that a mistyped name empties no output. */
  observers(): Promise<Observer[]>;
  note(message: string): void;
  truthAt?(t: number): Truth[] | undefined;
  onStart?(runtime: Runtime): void;
}

const SUMMARY_EVERY_MS = 10_000;
const PATIENCE_MS = 2000;
const MAX_TIMER_MS = 2 ** 31 - 1;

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
  const firstEvents = (feed: Feed): Promise<InputEvent[]> =>
    peekInto(feed, (event) => {
      if (event.type === "note") note(event.message);
      if (event.type === "problem") problems.add(event.message, event.place);
      return event.type === "note" || event.type === "problem";
    });
  let observer = allOf([]);
  options.signal.addEventListener("abort", end);
  try {
    if (options.signal.aborted) end();
    // A torn state file is refused before any output has been emptied.
    if (options.state !== undefined) findState(options.state);
    const feeds = options.feeds(ending.signal);
    const file = feeds.find(({ paced }) => paced);
    const fileEvents = file && (await firstEvents(file));
    observer = allOf(await options.observers());
    for (const location of options.out) {
      sinks.push(await openSink(location, { ...options.sink, live: true, note, onGone: end }));
    }
    const { profile, seconds } = await settleProfile(
      () => feeds.map(firstEvents),
      fileEvents,
      options,
      end,
    );
    const runtime = await Runtime.start(profile, {
      ...options,
      startTime: fileEvents && firstTime(fileEvents),
      onRecord: observer.record,
      onOutput(t, tracks) {
        observer.output(t, tracks, options.truthAt?.(t));
        for (const sink of sinks) sink.write(t, tracks);
      },
    });
    if (seconds !== undefined) runtime.clock.endAfter(seconds);
    const counted = [...sinks];
    const stats = (): LiveStats => {
      const figures = runtime.stats();
      for (const sink of counted) figures.dropped.outputs += sink.dropped;
      return figures;
    };
    observer.start({ live: true, profile, dictionary: runtime.dictionary, stats });
    options.onStart?.(runtime);
    const feeder = new Feeder(runtime, profile, feeds, ending.signal, note, problems);
    await track(runtime, feeder, feeds, ending);
    await Promise.all(sinks.splice(0).map((sink) => sink.close()));
    const final = stats();
    await observer.finish(final);
    return final;
  } finally {
    end();
    clearInterval(summaries);
    options.signal.removeEventListener("abort", end);
    await Promise.all([...sinks.map((sink) => sink.close()), observer.close()]);
  }
}

async function peekInto(
  feed: Feed,
  isDealtWith: (event: InputEvent) => boolean,
): Promise<InputEvent[]> {
  const peeking = peek(feed.input, 1, isDealtWith);
  feed.input = (async function* () {
    yield* (await peeking).input;
  })();
  return (await peeking).events;
}

/** With no profile given, waits for a feed to say what it is. The wait counts toward the time. */
async function settleProfile(
  peekAtFeeds: () => Promise<InputEvent[]>[],
  fileEvents: InputEvent[] | undefined,
  { profile, seconds, note }: LiveSessionOptions,
  end: () => void,
): Promise<{ profile: FullProfile; seconds?: number }> {
  if (profile !== undefined) return { profile, seconds };
  if (fileEvents !== undefined) return { profile: profileForFeeds(fileEvents, note), seconds };
  const startMs = performance.now();
  const timers = [setTimeout(note, PATIENCE_MS, "waiting for a first report")];
  if (seconds !== undefined) timers.push(setTimeout(end, Math.min(1000 * seconds, MAX_TIMER_MS)));
  const events: InputEvent[] = [];
  const peeks = peekAtFeeds().map(async (peeking) => {
    for (const event of await peeking) events.push(event);
  });
  await Promise.race(peeks).finally(() => timers.forEach(clearTimeout));
  // Another feed may carry aircraft, which a profile for vessels would not hold.
  await Promise.race([Promise.all(peeks), sleep(PATIENCE_MS, undefined, { ref: false })]);
  const waited = (performance.now() - startMs) / 1000;
  return { profile: profileForFeeds(events, note), seconds: seconds && seconds - waited };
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

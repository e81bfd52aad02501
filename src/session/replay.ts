import type { Input, ReadOptions } from "../formats/input.js";
import { Player } from "../realtime/stored/player.js";
import { isRecording } from "../realtime/stored/recorder.js";
import { inputFile } from "../transports/input-files.js";
import { InputError } from "../util/errors.js";
import type { OwnSources, OwnState } from "../watch/own-ship.js";
import { Watch } from "../watch/watch.js";
import { needsLookAhead } from "./learning/look-ahead.js";
import {
  needsCensus,
  type Outset,
  outsetOfFeeds,
  outsetOfRecording,
  type Wishes,
} from "./learning/outset.js";
import { MAX_REPORTS } from "./learning/take-sample.js";
import { allOf, type Observer, type Observers, type Session } from "./observer.js";
import { firstReports, peek } from "./peek.js";
import { readRecordings } from "./recordings.js";
import { type Output, type ReplayHooks, ScheduledReplay } from "./scheduled-replay.js";
import { LinksFile } from "./side-files.js";
import { openSink, type TrackSink } from "./sinks.js";

export interface ReplayOptions extends Wishes {
  read: ReadOptions;
  out: string;
  outFormat?: string;
  links?: string;
  /** Called once the input has proved readable, so that a mistyped name empties no output file. */
  observers(): Promise<Observer[]>;
  /** Called as tracking begins. Its signal ends the replay early, with every file complete. */
  stopSignal?(): AbortSignal;
}

/** A flight recording also says where own ship was. */
type Run = Iterable<Output & { own?: OwnState }>;

/** A replay that is ready to run. Its outputs come in runs, between which input is awaited. */
interface Playback extends Pick<Session, "profile" | "dictionary" | "particularsOf" | "stats"> {
  platforms?: OwnSources["platforms"];
  gauges(): Float64Array;
  runs(watch: Watch): AsyncIterator<Run>;
}

/** How many rows may wait in memory to be written. */
const MAX_WAITING_ROWS = 4096;

/**
 * Tracks recordings as fast as it can, with the same result every time. Returns whether it reached
 * their end.
 */
export async function replay(paths: string[], options: ReplayOptions): Promise<boolean> {
  const { note, read } = options;
  const isFlight = paths.some(isRecording);
  if (isFlight && (paths.length > 1 || (options.profile ?? options.outputHz) !== undefined)) {
    const path = paths.find(isRecording);
    throw new InputError(`${path}: a flight recording has its own profile, and replays alone`);
  }
  const start = isFlight ? undefined : await begin(paths, options);
  const observer = allOf(await options.observers());
  let links: LinksFile | undefined;
  let sink: TrackSink | undefined;
  try {
    if (options.links !== undefined) links = await LinksFile.open(options.links);
    const hooks = {
      note,
      link: links?.add.bind(links),
      onRecord: observer.record,
      onCycle: observer.cycle,
    };
    const playback = start
      ? ofReports(paths, start.input, start.outset, hooks, read.ownShip)
      : ofFlight(new Player(paths[0], { ...hooks, onProgress: read.onProgress }));
    const { out, outFormat: format } = options;
    const fps = start?.outset.fps ?? playback.profile.outputHz;
    sink = await openSink(out, { format, fps, ownShip: read.ownShip, live: false, note });
    const signal = options.stopSignal?.() ?? new AbortController().signal;
    const { platforms, gauges } = playback;
    const watch = new Watch(playback.profile, playback.dictionary, {
      platforms,
      gauges,
      ownShip: read.ownShip,
    });
    observer.start({ ...playback, watch, live: false, isRecorded: isFlight });
    const isWhole = await write(
      untilAborted(playback.runs(watch), signal),
      watch,
      sink,
      links,
      observer,
      signal,
    );
    await observer.finish(playback.stats());
    return isWhole;
  } finally {
    await Promise.all([sink?.close(), links?.close(), observer.close()]);
  }
}

/** Opens recordings. A look ahead at files is a reading of its own; that at a pipe is kept. */
async function begin(
  paths: string[],
  options: ReplayOptions,
): Promise<{ input: Input; outset: Outset }> {
  const { profile, read } = options;
  const isPiped = paths.some((path) => inputFile(path).size === undefined);
  // A pipe may be live, so with a profile to start from, its tracks do not wait for a look ahead.
  if (isPiped && profile !== undefined) {
    const { events, input } = await peek(readRecordings(paths, read));
    return { input, outset: outsetOfFeeds(options, events) };
  }
  const wanted = needsLookAhead(profile) ? MAX_REPORTS : 1;
  if (isPiped || (wanted === 1 && !needsCensus(profile))) {
    const { events, input } = await peek(readRecordings(paths, read), wanted);
    // How much of a pipe comes at once is a matter of chance, which must not reach the tracks.
    const first = firstReports(events, wanted);
    return { input, outset: await outsetOfRecording(options, first, [first]) };
  }
  const ahead = readRecordings(paths, { ...read, onProgress: undefined })[Symbol.asyncIterator]();
  const { events, input } = await peek({ [Symbol.asyncIterator]: () => ahead }, wanted);
  const outset = await outsetOfRecording(options, events, input);
  await ahead.return?.();
  return { input: readRecordings(paths, read), outset };
}

async function write(
  runs: AsyncIterable<Run>,
  watch: Watch,
  sink: TrackSink,
  links: LinksFile | undefined,
  observer: Observers,
  signal: AbortSignal,
): Promise<boolean> {
  const flush = (): Promise<unknown> => Promise.all([sink.drained(), links?.flush()]);
  let rows = 0;
  for await (const run of runs) {
    for (const { t, tracks: tracked, own } of run) {
      const tracks = watch.assess(t, tracked, own);
      sink.write(t, tracks, watch.alarms);
      observer.output(t, tracks);
      rows += tracks.length + 1;
      if (rows < MAX_WAITING_ROWS) continue;
      rows = 0;
      await flush();
      if (signal.aborted) return false;
    }
    await flush();
  }
  return !signal.aborted;
}

/** Ends at the signal, even while a pipe has nothing to give. */
async function* untilAborted<Item>(
  items: AsyncIterator<Item>,
  signal: AbortSignal,
): AsyncIterable<Item> {
  let giveUp = (): void => {};
  signal.addEventListener("abort", () => giveUp(), { once: true });
  while (!signal.aborted) {
    const next = await new Promise<IteratorResult<Item>>((resolve, reject) => {
      giveUp = () => resolve({ done: true, value: undefined });
      items.next().then(resolve, reject);
    });
    if (next.done) return;
    yield next.value;
  }
}

function ofReports(
  paths: string[],
  input: Input,
  { profile, lessons }: Outset,
  hooks: ReplayHooks,
  ownShip: ReadOptions["ownShip"],
): Playback {
  const replayed = new ScheduledReplay(profile, hooks, lessons);
  return {
    profile,
    dictionary: replayed.dictionary,
    platforms: replayed.encoder.platforms,
    particularsOf: (identity) => replayed.intake.particulars.get(identity),
    stats: () => replayed.stats(),
    gauges: () => replayed.gauges,
    async *runs(watch) {
      // A danger is followed to its end, even through a gap in own position.
      replayed.isWatching = () =>
        watch.hasTargets || watch.alarms.some(({ kind }) => kind === "collision");
      for await (const events of input) yield replayed.feed(events);
      replayed.encoder.platforms.expire();
      replayed.intake.problems.summarise();
      replayed.intake.requireReports(paths);
      yield replayed.finish(ownShip?.lastFixTime);
    },
  };
}

function ofFlight(player: Player): Playback {
  const { profile, dictionary } = player;
  return {
    profile,
    dictionary,
    stats: () => player.stats(),
    gauges: () => player.gauges,
    async *runs() {
      yield player.outputs();
    },
  };
}

import { InputError } from "../../model/errors.js";
import type { FullProfile } from "../../model/profile.js";
import { Player } from "../../realtime/stored/player.js";
import { isRecording } from "../../realtime/stored/recorder.js";
import type { Input, InputEvent, ReadOptions } from "../input.js";
import { readRecordings } from "../recordings.js";
import { openSink, type TrackSink } from "../sinks.js";
import { allOf, type Observer, type Session } from "./observer.js";
import { peek } from "./peek.js";
import { type Output, type ReplayHooks, ScheduledReplay } from "./scheduled-replay.js";
import { LinksFile } from "./side-files.js";

export interface ReplayOptions {
  /** A flight recording has its own. */
  profile?: FullProfile;
  /** Gives the profile where there is none, from the input's first events. */
  learn(events: InputEvent[]): Promise<FullProfile>;
  read: ReadOptions;
  out: string;
  outFormat?: string;
  links?: string;
  /** Called once the input has proved readable, so that a mistyped name empties no output file. */
  observers(): Promise<Observer[]>;
  note(message: string): void;
}

/** A replay that is ready to run. Its outputs come in runs, between which input is awaited. */
interface Playback extends Pick<Session, "profile" | "dictionary" | "stats"> {
  runs(): AsyncIterable<Iterable<Output>> | Iterable<Iterable<Output>>;
}

/** How many rows may wait in memory to be written. */
const MAX_WAITING_ROWS = 4096;
const LEARNT_FROM_REPORTS = 100_000;

/** Tracks recordings as fast as it can, with the same result every time. */
export async function replay(paths: string[], options: ReplayOptions): Promise<void> {
  const { note, read } = options;
  const isFlight = paths.some(isRecording);
  if (isFlight && (paths.length > 1 || options.profile !== undefined)) {
    const path = paths.find(isRecording);
    throw new InputError(`${path}: a flight recording has its own profile, and replays alone`);
  }
  const start = isFlight
    ? undefined
    : await peek(readRecordings(paths, read), options.profile ? 1 : LEARNT_FROM_REPORTS);
  const observer = allOf(await options.observers());
  let links: LinksFile | undefined;
  let sink: TrackSink | undefined;
  try {
    if (options.links !== undefined) links = await LinksFile.open(options.links);
    const hooks = { note, link: links?.add.bind(links), onRecord: observer.record };
    const playback = start
      ? ofReports(paths, start.input, options.profile ?? (await options.learn(start.events)), hooks)
      : ofFlight(new Player(paths[0], { ...hooks, onProgress: read.onProgress }));
    sink = await openSink(options.out, { ...read, format: options.outFormat, live: false, note });
    observer.start({ ...playback, live: false });
    await write(playback, sink, links, observer);
    await observer.finish(playback.stats());
  } finally {
    await Promise.all([sink?.close(), links?.close(), observer.close()]);
  }
}

async function write(
  playback: Playback,
  sink: TrackSink,
  links: LinksFile | undefined,
  observer: Required<Observer>,
): Promise<void> {
  const flush = (): Promise<unknown> => Promise.all([sink.drained(), links?.flush()]);
  let rows = 0;
  for await (const run of playback.runs()) {
    for (const { t, tracks } of run) {
      sink.write(t, tracks);
      observer.output(t, tracks);
      rows += tracks.length + 1;
      if (rows < MAX_WAITING_ROWS) continue;
      rows = 0;
      await flush();
    }
    await flush();
  }
}

function ofReports(
  paths: string[],
  input: Input,
  profile: FullProfile,
  hooks: ReplayHooks,
): Playback {
  const replayed = new ScheduledReplay(profile, hooks);
  return {
    profile,
    dictionary: replayed.dictionary,
    stats: () => replayed.stats(),
    async *runs() {
      for await (const events of input) yield replayed.feed(events);
      replayed.intake.problems.summarise();
      replayed.intake.requireReports(paths);
      yield replayed.finish();
    },
  };
}

function ofFlight(player: Player): Playback {
  const { profile, dictionary } = player;
  return { profile, dictionary, stats: () => player.stats(), runs: () => [player.outputs()] };
}

import { setTimeout as sleep } from "node:timers/promises";
import { tileTopic } from "../../formats/centre/tiles.js";
import type { Vector } from "../../fusion/centre/moving.js";
import { loadSolver, type TupleOptions } from "../../fusion/tuples/solve.js";
import type { LatLon } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { Latencies, type LatencySummary } from "../../realtime/latencies.js";
import { Broker } from "../../transports/broker.js";
import { checkParameters, isUrl, parseEndpoint } from "../../transports/endpoint.js";
import { transportOf } from "../../transports/index.js";
import { topicOf } from "../../transports/topics.js";
import { InputError } from "../../util/errors.js";
import { openSink, type TrackSink } from "../sinks.js";
import { isBroker, openBoardSink } from "./board-sink.js";
import { Station, type StationOptions } from "./station.js";

export interface LiveCentreOptions
  extends Omit<StationOptions, "solve" | "budgetMs">,
    TupleOptions {
  in: string[];
  out: string[];
  outFormat?: string;
  /** The tiles to hear. Default: all. */
  quadkeys?: string[];
  rateHz: number;
  /** Seconds that a picture waits for the messages of its own time. */
  delay: number;
  seconds?: number;
  signal: AbortSignal;
  onPicture?(t: number, tracks: Track[], origin?: LatLon): void;
}

export interface CentreStats {
  pictures: number;
  /** Pictures that were never made, because the next was due. */
  skippedPictures: number;
  pictureMs: LatencySummary;
  messages: Station["messages"];
  tracks: { used: number; published: number };
  droppedOutputs: number;
  /** By name, the sources of the last picture whose tracks were moved. */
  offsets: Record<string, Vector>;
}

/** Of the time between pictures, what association may take. */
const BUDGET_SHARE = 0.4;
const MAX_SLEEP_SECONDS = 0.1;
const SUMMARY_EVERY_MS = 60_000;
const PATIENCE_MS = 5000;

const steadySeconds = (): number => performance.now() / 1000;

/** Publishes one picture at a fixed rate, until the time is up or the signal is given. */
export async function runCentre(options: LiveCentreOptions): Promise<CentreStats> {
  const { note, budgetMs = (1000 * BUDGET_SHARE) / options.rateHz } = options;
  const station = new Station({ ...options, budgetMs, solve: await loadSolver(options) });
  const gone = new AbortController();
  const brokers: Broker[] = [];
  const sinks: TrackSink[] = [];
  const summaries = setInterval(() => station.problems.summarise(), SUMMARY_EVERY_MS);
  const hint = setTimeout(() => {
    if (station.messages.read === 0) note("waiting for a first message from a board");
  }, PATIENCE_MS);
  let figures: Awaited<ReturnType<typeof publish>>;
  try {
    for (const url of options.in) brokers.push(await subscribe(url, station, options));
    for (const location of options.out)
      sinks.push(await sinkFor(location, options, () => gone.abort()));
    const signal = AbortSignal.any([options.signal, gone.signal]);
    figures = await publish(station, brokers, sinks, { ...options, signal });
  } finally {
    clearInterval(summaries);
    clearTimeout(hint);
    await Promise.all([...brokers, ...sinks].map((each) => each.close()));
    station.problems.summarise();
  }
  const { published, ...timing } = figures;
  return {
    ...timing,
    messages: station.messages,
    tracks: { used: station.tracksUsed, published },
    droppedOutputs: sinks.reduce((total, { dropped }) => total + dropped, 0),
    offsets: station.offsets.latest(),
  };
}

async function publish(
  station: Station,
  brokers: Broker[],
  sinks: TrackSink[],
  { rateHz, delay, seconds = Infinity, maxAge, signal, onPicture, note }: LiveCentreOptions,
): Promise<
  Pick<CentreStats, "pictures" | "skippedPictures" | "pictureMs"> & { published: number }
> {
  const end = steadySeconds() + seconds;
  const times = new Latencies();
  const counts = { pictures: 0, skippedPictures: 0, published: 0 };
  // In periods since time 0; not a number until a source has given the time.
  const periods = (): number =>
    ((station.clock.timeAt(steadySeconds()) ?? Number.NaN) - delay) * rateHz;
  let last = Number.NaN;
  while (!signal.aborted && steadySeconds() < end) {
    station.clock.adjust(steadySeconds(), Date.now() / 1000);
    const due = Math.floor(periods());
    if (Number.isNaN(last)) last = due;
    const hasStepped = Math.abs(due - last) > 1 + maxAge * rateHz;
    if (due > last || hasStepped) {
      if (!hasStepped && due > last + 1) {
        if (counts.skippedPictures === 0) note("falling behind, and skipping pictures");
        counts.skippedPictures += due - last - 1;
      }
      last = due;
      const startMs = performance.now();
      const t = due / rateHz;
      if (brokers.some(({ isUp }) => !isUp)) station.centre.deafAt(t);
      const tracks = station.picture(t);
      for (const sink of sinks) sink.write(t, tracks);
      onPicture?.(t, tracks, station.frame.origin);
      times.add(1000 * (performance.now() - startMs));
      counts.pictures++;
      counts.published += tracks.length;
    }
    const wait = (last + 1 - periods()) / rateHz;
    await sleep(1000 * (wait < MAX_SLEEP_SECONDS ? Math.max(0, wait) : MAX_SLEEP_SECONDS));
  }
  return { ...counts, pictureMs: times.summary() };
}

/** To the URL's topic and all below it, or to those tiles of it that are asked for. */
function subscribe(
  url: string,
  station: Station,
  { quadkeys, note }: LiveCentreOptions,
): Promise<Broker> {
  const endpoint = isUrl(url) ? parseEndpoint(url) : undefined;
  if (endpoint === undefined || !isBroker(endpoint)) {
    throw new InputError(
      `--in: expected mqtt://HOST/TOPIC or mqtts://HOST/TOPIC, found ${endpoint?.name ?? url}; a file goes after "fuse", with no --in`,
    );
  }
  checkParameters(endpoint, transportOf(endpoint).parameters);
  const topic = topicOf(endpoint).replace(/\/#?$/, "");
  if (topic === "#" && quadkeys)
    throw new InputError(`${endpoint.name}: --quadkey needs the topic that the tiles are under`);
  return Broker.open(endpoint, {
    note: (message) => note(`${endpoint.name}: ${message}`),
    subscribe:
      topic === "#" ? [topic] : (quadkeys ?? [""]).map((tile) => `${tileTopic(topic, tile)}/#`),
    onMessage: (from, payload, isRetained) =>
      station.receive(from, payload, steadySeconds(), isRetained),
  });
}

/** A broker is sent what another centre can read, unless its URL asks for a format. */
function sinkFor(
  location: string,
  options: LiveCentreOptions,
  onGone: () => void,
): Promise<TrackSink> {
  const { note, outFormat: format } = options;
  const endpoint = isUrl(location) ? parseEndpoint(location) : undefined;
  if (endpoint === undefined || !isBroker(endpoint) || endpoint.parameters.has("format")) {
    return openSink(location, { live: true, note, format, onGone });
  }
  if (endpoint.parameters.has("board"))
    throw new InputError(`${endpoint.name}: board: a centre is named by --name`);
  return openBoardSink(endpoint, (message) => note(`${endpoint.name}: ${message}`), options);
}

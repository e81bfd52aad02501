// For outputs to a display that may have an AIS receiver of its own.

import type { Track } from "../model/track.js";
import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";
import type { Writer, WriterOptions } from "./writer.js";

const hasAisSensor = ({ sensors }: Track): boolean =>
  sensors.some((name) => /(^|\.)ais$/i.test(name));

/** An identity has no leading zeros, so a shorter number is an MMSI too if AIS gave it. */
export function mmsiOf(track: Track): string | undefined {
  const digits = /^\d{1,9}$/.exec(track.identity ?? "")?.[0];
  return digits?.length === 9 || hasAisSensor(track) ? digits?.padStart(9, "0") : undefined;
}

export const isHeardByAis = (track: Track): boolean =>
  mmsiOf(track) !== undefined && hasAisSensor(track);

/** What the sink's URL says, if it does. */
export function displayHasAis(parameters: URLSearchParams): boolean | undefined {
  const text = parameters.get("has-ais");
  if (text === null) return undefined;
  if (text === "yes" || text === "no") return text === "yes";
  throw new InputError(`has-ais: expected yes or no, found ${quote(text)}`);
}

/** Keeps from a writer the tracks that the plotter would show twice, but not their alarms. */
export function forPlotter(writer: Writer, { parameters }: WriterOptions): Writer {
  if (!displayHasAis(parameters)) return writer;
  const unheard = (tracks: Track[]): Track[] => tracks.filter((track) => !isHeardByAis(track));
  return {
    followsTracks: writer.followsTracks,
    encode: (t, tracks, alarms) => writer.encode(t, unheard(tracks), alarms),
  };
}

import { randomBytes } from "node:crypto";
import { turned } from "../../fusion/centre/moving.js";
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import { groupBy } from "../../util/group-by.js";
import { geodetic, metric, significant } from "../rounding.js";
import { FORMAT, VERSION } from "./header.js";
import type { SentTrack } from "./message.js";
import { tileOf } from "./tiles.js";

/** Keeps a message under the 128 kB that brokers commonly allow. */
const TRACKS_PER_PART = 200;
/** A tile that has emptied is said to be empty this many times, since a message may be lost. */
const EMPTY_REPEATS = 3;

export interface Sender {
  source: string;
  level: number;
  /** Of the tiles that tracks are sent by. 0 is the whole world in one. */
  zoom: number;
}

/** Turns the outputs of a board or a centre into messages for a centre. It does no I/O. */
export class Publisher {
  private readonly run = randomBytes(6).toString("hex");
  private sequence = 0;
  /** The last output that had a track in each tile. */
  private readonly occupied = new Map<string, number>();

  constructor(private readonly sender: Sender) {}

  encode(t: number, tracks: Track[]): { tile: string; payload: string }[] {
    const { source, level, zoom } = this.sender;
    const sequence = ++this.sequence;
    const tiles = groupBy(tracks, (track) => (zoom === 0 ? "" : tileOfTrack(track, zoom)));
    for (const tile of zoom === 0 ? [""] : tiles.keys()) this.occupied.set(tile, sequence);
    const heading = { format: FORMAT, version: VERSION, source, run: this.run, level, sequence, t };
    return [...this.occupied].flatMap(([tile, last]) => {
      if (sequence - last >= EMPTY_REPEATS) this.occupied.delete(tile);
      const all = tiles.get(tile) ?? [];
      const parts = Math.max(1, Math.ceil(all.length / TRACKS_PER_PART));
      return Array.from({ length: parts }, (_, part) => {
        const some = all.slice(part * TRACKS_PER_PART, (part + 1) * TRACKS_PER_PART);
        const sent = some.map((track) => toSent(track, level > 0));
        return { tile, payload: JSON.stringify({ ...heading, tile, part, parts, tracks: sent }) };
      });
    });
  }
}

function tileOfTrack({ lat, lon }: Track, zoom: number): string {
  if (lat !== undefined && lon !== undefined) return tileOf(lat, lon, zoom);
  throw new InputError("zoom: tiles need latitude and longitude; give the profile an origin");
}

const optional = (value: number | undefined, round: typeof metric): number | undefined =>
  value === undefined ? undefined : round(value);

/** A track that has a place on the earth is sent along true east and north there. */
function toSent(track: Track, isFused: boolean): SentTrack {
  const { vx, vy, lat } = track;
  const isOnEarth = lat !== undefined;
  const angle = isOnEarth ? track.course * RADIANS - Math.atan2(vx, vy) : 0;
  const p = turned({ x: 0, y: 0, xx: track.covXX, xy: track.covXY, yy: track.covYY }, angle, 1);
  const v = turned(
    { x: vx, y: vy, xx: track.covVxVx, xy: track.covVxVy, yy: track.covVyVy },
    angle,
    1,
  );
  return {
    track: track.track,
    x: isOnEarth ? undefined : metric(track.x),
    y: isOnEarth ? undefined : metric(track.y),
    lat: optional(lat, geodetic),
    lon: optional(track.lon, geodetic),
    vx: metric(v.x),
    vy: metric(v.y),
    covXX: significant(p.xx),
    covXY: significant(p.xy),
    covYY: significant(p.yy),
    covVxVx: significant(v.xx),
    covVxVy: significant(v.xy),
    covVyVy: significant(v.yy),
    status: track.status,
    lastSeen: metric(track.lastSeen),
    difficulty: Number.isFinite(track.difficulty) ? metric(track.difficulty) : undefined,
    classes: track.classes.map((each) => ({
      class: each.class,
      probability: metric(each.probability),
    })),
    identity: track.identity,
    name: track.name,
    alt: optional(track.alt, metric),
    count: optional(track.count, metric),
    radius: optional(track.radius, metric),
    boards: isFused ? track.sensors : undefined,
  };
}

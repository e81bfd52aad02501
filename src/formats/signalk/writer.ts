// Signal K's delta messages. Its server reads neither TTM nor TLL.
import { randomUUID } from "node:crypto";
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";
import { displayHasAis, isHeardByAis, mmsiOf } from "../by-ais.js";
import { travelled } from "../geo.js";
import { isoTime, positionFor } from "../json/list.js";
import { direction, geodetic, metric } from "../rounding.js";
import type { CreateWriter, Writer, WriterOptions } from "../writer.js";
import { contextOfMmsi, SOURCE } from "./contexts.js";

/** Version 4 UUIDs, less the twelve digits that a track's number fills. */
const REPLAY_STEM = "dec17ac0-0000-4000-8000-";
const LIVE_STEM = randomUUID().slice(0, REPLAY_STEM.length);

const NAVIGATION = "navigation";
/** A server keeps one value to a path, so an estimate stands beside what a vessel says itself. */
const ESTIMATE = `sensors.${SOURCE}`;

interface Motion {
  position: object | null;
  speedOverGround: number | null;
  courseOverGroundTrue: number | null;
}

/** Signal K cannot delete a context. Null says that a value is not known. */
const WITHDRAWN: Motion = { position: null, speedOverGround: null, courseOverGroundTrue: null };

export const createWriter: CreateWriter = (options) => new DeltaWriter(options);

class DeltaWriter implements Writer {
  readonly followsTracks = true;
  private readonly serverHasAis: boolean;
  private shown = new Map<string, Track>();

  constructor(private readonly options: WriterOptions) {
    this.serverHasAis = displayHasAis(options.parameters) ?? true;
  }

  encode(t: number, tracks: Track[]): string[] {
    const before = this.shown;
    this.shown = this.byContext(this.options.ownShip?.others(tracks) ?? tracks);
    const ended = [...before].filter(([context]) => !this.shown.has(context));
    // A display takes whatever arrives for a fresh fix, so a prediction alone is not sent.
    const measured = [...this.shown].filter(
      ([context, { lastSeen }]) => lastSeen !== before.get(context)?.lastSeen,
    );
    return [
      ...ended.map(([context, track]) => this.withdrawal(context, track, t)),
      ...measured.map(([context, track]) => this.update(context, track)),
    ];
  }

  apart(): Writer {
    const { ownShip } = this.options;
    return {
      encode: (_, tracks) =>
        [...this.byContext(ownShip?.others(tracks) ?? tracks)].map(([context, track]) =>
          this.update(context, track),
        ),
    };
  }

  /** A live run that stops would otherwise leave all its tracks under way. */
  get footer(): string | undefined {
    if (!this.options.live || this.shown.size === 0) return undefined;
    return [...this.shown]
      .map(([context, track]) => this.withdrawal(context, track, track.t))
      .join("");
  }

  /** Of two tracks with one MMSI, the one that was seen last stands for the vessel. */
  private byContext(tracks: Track[]): Map<string, Track> {
    const stem = this.options.live ? LIVE_STEM : REPLAY_STEM;
    const contexts = new Map<string, Track>();
    for (const track of tracks) {
      const mmsi = mmsiOf(track);
      const uuid = stem + String(track.track).padStart(12, "0");
      const context = mmsi ? contextOfMmsi(mmsi) : `vessels.urn:mrn:signalk:uuid:${uuid}`;
      const rival = contexts.get(context);
      if (rival === undefined || track.lastSeen > rival.lastSeen) contexts.set(context, track);
    }
    return contexts;
  }

  private update(context: string, track: Track): string {
    const mmsi = mmsiOf(track);
    const name = track.name ?? (mmsi ? undefined : (track.identity ?? `Track ${track.track}`));
    const motion = motionWhenSeen(track);
    const isShared = this.isShared(track);
    return delta(context, track.lastSeen, [
      { path: "", value: { mmsi, name } },
      ...(isShared && isHeardByAis(track) ? [] : valuesUnder(NAVIGATION, motion)),
      ...(isShared ? valuesUnder(ESTIMATE, motion) : []),
    ]);
  }

  private withdrawal(context: string, track: Track, t: number): string {
    return delta(context, t, valuesUnder(this.isShared(track) ? ESTIMATE : NAVIGATION, WITHDRAWN));
  }

  /** Whether the server's own AIS writes to the track's context too. */
  private isShared(track: Track): boolean {
    return this.serverHasAis && mmsiOf(track) !== undefined;
  }
}

/** The estimate, carried back to the time of the track's newest report. */
function motionWhenSeen(track: Track): Motion {
  const { t, lastSeen, speed, course } = track;
  const { lat, lon } = travelled(positionFor("Signal K", track), course, speed * (lastSeen - t));
  return {
    position: { latitude: geodetic(lat), longitude: geodetic(lon) },
    speedOverGround: metric(speed),
    courseOverGroundTrue: metric(direction(course) * RADIANS),
  };
}

const valuesUnder = (branch: string, motion: Motion): object[] =>
  Object.entries(motion).map(([key, value]) => ({ path: `${branch}.${key}`, value }));

function delta(context: string, t: number, values: object[]): string {
  const update = { $source: SOURCE, timestamp: isoTime(t), values };
  return `${JSON.stringify({ context, updates: [update] })}\n`;
}

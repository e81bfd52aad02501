// Signal K's delta messages. Its server reads neither TTM nor TLL.
import { randomUUID } from "node:crypto";
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { Alarm } from "../../watch/alarms.js";
import { displayHasAis, isHeardByAis, mmsiOf } from "../by-ais.js";
import { travelled } from "../geo.js";
import { isoTime, positionFor } from "../json/list.js";
import { direction, geodetic, metric } from "../rounding.js";
import type { CreateWriter, Writer, WriterOptions } from "../writer.js";
import { contextOfMmsi, SELF, SOURCE } from "./contexts.js";
import { Notifications, type Target } from "./notifications.js";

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

/** Own ship moves between a target's reports, so its approach is sent at least this often. Seconds. */
const APPROACH_EVERY = 5;
const APPROACH = "navigation.closestApproach";

const ALARM_METHODS = new Map([
  ["sound", ["visual", "sound"]],
  ["visual", ["visual"]],
]);

/** What a server holds of one track. */
interface Sent {
  lastSeen: number;
  /** Those under which its motion is to be withdrawn. */
  branches: string[];
  /** When its closest approach was sent, if it has one. */
  approachAt?: number;
}

export const createWriter: CreateWriter = (options) => new DeltaWriter(options);

class DeltaWriter implements Writer {
  readonly followsTracks = true;
  private readonly serverHasAis: boolean;
  private readonly stem: string;
  private readonly notifications: Notifications | undefined;
  private readonly sent = new Map<string, Sent>();
  private lastT = 0;

  constructor(private readonly options: WriterOptions) {
    this.serverHasAis = displayHasAis(options.parameters) ?? true;
    this.stem = options.live ? LIVE_STEM : REPLAY_STEM;
    const method = alarmMethod(options.parameters);
    this.notifications = method && new Notifications(method, `${SOURCE}-${this.stem.slice(0, 8)}`);
  }

  encode(t: number, tracks: Track[], alarms?: Alarm[]): string[] {
    this.lastT = t;
    const targets = this.targetsOf(tracks);
    const shown = newestByContext(targets);
    const ended = [...this.sent].filter(([context]) => !shown.has(context));
    for (const [context] of ended) this.sent.delete(context);
    const changes = alarms && this.notifications?.update(alarms, targets);
    return [
      ...ended.map(([context, sent]) => withdrawal(context, sent, t)),
      ...[...shown.values()].flatMap((target) => this.news(target, t)),
      ...(changes?.length ? [delta(SELF, t, changes)] : []),
    ];
  }

  apart(): Writer {
    if (this.notifications) throw new InputError("alarms: they need one topic for all the tracks");
    return {
      encode: (_, tracks) =>
        [...newestByContext(this.targetsOf(tracks)).values()].map((target) => this.fix(target)),
    };
  }

  /** A live run that stops would otherwise leave all its tracks under way. */
  get footer(): string | undefined {
    if (!this.options.live) return undefined;
    const left = this.notifications?.abandon() ?? [];
    const deltas = this.encode(this.lastT, []);
    if (left.length > 0) deltas.push(delta(SELF, this.lastT, left));
    return deltas.join("") || undefined;
  }

  private targetsOf(tracks: Track[]): Target[] {
    return (this.options.ownShip?.others(tracks) ?? tracks).map((track) => {
      const mmsi = mmsiOf(track);
      const uuid = this.stem + String(track.track).padStart(12, "0");
      const context = mmsi ? contextOfMmsi(mmsi) : `vessels.urn:mrn:signalk:uuid:${uuid}`;
      return { context, label: track.name ?? track.identity ?? `Track ${track.track}`, track };
    });
  }

  private news(target: Target, t: number): string[] {
    const { context, track } = target;
    const before = this.sent.get(context);
    // A display takes whatever position arrives for a fresh fix, so a prediction alone is not sent.
    const isMeasured = track.lastSeen !== before?.lastSeen;
    const sent = isMeasured
      ? { ...before, lastSeen: track.lastSeen, branches: this.branchesOf(track) }
      : before;
    this.sent.set(context, sent);
    const deltas = isMeasured ? [this.fix(target)] : [];
    const approach = approachOf(track);
    const isDue = isMeasured || t - (sent.approachAt ?? -Infinity) >= APPROACH_EVERY;
    if (approach === null ? sent.approachAt !== undefined : isDue) {
      sent.approachAt = approach === null ? undefined : t;
      deltas.push(delta(context, t, [{ path: APPROACH, value: approach }]));
    }
    return deltas;
  }

  private fix({ context, label, track }: Target): string {
    const mmsi = mmsiOf(track);
    const motion = motionWhenSeen(track);
    const isLeftToAis = mmsi !== undefined && this.serverHasAis;
    return delta(context, track.lastSeen, [
      { path: "", value: { mmsi, name: mmsi ? track.name : label } },
      ...this.branchesOf(track).flatMap((branch) => valuesUnder(branch, motion)),
      ...(isLeftToAis ? [] : outlineOf(track)),
    ]);
  }

  /** Where the track's motion goes, given that the server's own AIS may write to its context too. */
  private branchesOf(track: Track): string[] {
    const mmsi = mmsiOf(track);
    if (mmsi === undefined || !this.serverHasAis) return [NAVIGATION];
    // An aid to navigation stays where its AIS put it, even when it is silent.
    const isLeftToAis = isHeardByAis(track) || contextOfMmsi(mmsi).startsWith("atons.");
    return isLeftToAis ? [ESTIMATE] : [NAVIGATION, ESTIMATE];
  }
}

function alarmMethod(parameters: URLSearchParams): string[] | undefined {
  const text = parameters.get("alarms") ?? "no";
  if (text === "no" || ALARM_METHODS.has(text)) return ALARM_METHODS.get(text);
  throw new InputError(`alarms: expected sound, visual or no, found ${quote(text)}`);
}

/** Of two tracks with one MMSI, the one that was seen last stands for the vessel. */
function newestByContext(targets: Target[]): Map<string, Target> {
  const contexts = new Map<string, Target>();
  for (const target of targets) {
    const rival = contexts.get(target.context)?.track;
    if (rival === undefined || target.track.lastSeen > rival.lastSeen) {
      contexts.set(target.context, target);
    }
  }
  return contexts;
}

function approachOf({ cpa, tcpa }: Track): object | null {
  if (cpa === undefined) return null;
  return { distance: metric(cpa), timeTo: tcpa === undefined ? undefined : metric(tcpa) };
}

function withdrawal(context: string, { branches, approachAt }: Sent, t: number): string {
  return delta(context, t, [
    ...branches.flatMap((branch) => valuesUnder(branch, WITHDRAWN)),
    ...(approachAt === undefined ? [] : [{ path: APPROACH, value: null }]),
  ]);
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

function outlineOf({ length, breadth, heading }: Track): object[] {
  if (length === undefined || breadth === undefined || heading === undefined) return [];
  return [
    { path: "design.length", value: { overall: metric(length) } },
    { path: "design.beam", value: metric(breadth) },
    { path: "navigation.headingTrue", value: metric(direction(heading) * RADIANS) },
  ];
}

const valuesUnder = (branch: string, motion: Motion): object[] =>
  Object.entries(motion).map(([key, value]) => ({ path: `${branch}.${key}`, value }));

function delta(context: string, t: number, values: object[]): string {
  const update = { $source: SOURCE, timestamp: isoTime(t), values };
  return `${JSON.stringify({ context, updates: [update] })}\n`;
}

import { type Place, placeAt } from "../intake/poses.js";
import { angleBetween, RADIANS, wrapDegrees } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { History, MAX_GAP, type Sample, shareOf } from "../util/history.js";
import { type OwnMotion, type Pair, velocityOf } from "../watch/encounter.js";
import { reckon } from "../watch/reckoning.js";
import { variationAt } from "../watch/variation.js";
import { Echoes } from "./nmea/echoes.js";
import { LateFixes } from "./nmea/late-fixes.js";
import { OwnTransponder } from "./own-transponder.js";
import { DAY } from "./units.js";

/** Seconds of the past that a view of the ship needs, and for which a lost one places a radar's targets. */
export const POSITION_LIFE = 60;
/** Seconds for which a heading or a velocity is trusted. */
const HEADING_LIFE = 5;
/** Metres a second. A craft that states no altitude, and is no faster than this, is afloat or ashore. */
const FASTEST_VESSEL = 30;

interface Velocity {
  speed?: number;
  course?: number;
}

export type Fix = LatLon & Velocity & { alt?: number };

/** Most sentences are timed only to the second, so the last of each second is kept. */
const historyOf = <Value>(seconds: number): History<Value> => new History(seconds, Math.floor);

const endOfSecond = (t: number): number => Math.floor(t) + 0.9999;

/** The last sample up to the end of the second that `t` is in. */
const lastOf = <Value>(
  history: History<Value>,
  t: number,
  life: number,
): Sample<Value> | undefined => history.latest(endOfSecond(t), life + 1);

/** Between the headings on either side of `t`, or else the last. */
function headingIn<Value>(
  history: History<Value>,
  t: number,
  degreesOf: (value: Value) => number,
): number | undefined {
  const span = history.around(t);
  if (span === undefined) {
    const last = lastOf(history, t, HEADING_LIFE);
    return last && degreesOf(last.value);
  }
  const [from, to] = span.map(({ value }) => degreesOf(value));
  return wrapDegrees(angleBetween(from, to, shareOf(span, t)));
}

function fixOf(motion: OwnMotion | undefined): Fix | undefined {
  if (motion?.velocity === undefined) return motion?.place as LatLon | undefined;
  const [east, north] = motion.velocity;
  const course = wrapDegrees(Math.atan2(east, north) / RADIANS);
  return { ...(motion.place as LatLon), speed: Math.hypot(east, north), course };
}

/** Each quantity is kept as it was told, since what completes it may be read later. */
const recordOf = (seconds: number) => ({
  positions: historyOf<Place>(seconds),
  velocities: historyOf<Pair>(seconds),
  altitudes: historyOf<number>(seconds),
  gyro: historyOf<number>(seconds),
  compass: historyOf<{ degrees: number; isMagnetic: boolean }>(seconds),
  variations: historyOf<number>(seconds),
});

/**
 * Where the receiver's own ship is and points. The sources and sinks of a run share one, since the
 * GPS, the compass, the radar and the plotter may each have a port of their own.
 */
export class OwnShip {
  /** The MMSI that the user gave, which nothing overrules. */
  statedIdentity: string | undefined;
  /** Whether any source has told of its position or heading. */
  isKnown = false;
  /** Stands in for a fix at a station ashore. */
  site: LatLon | undefined;
  /** The name of the ROS frame in which its place and the tracks are given. */
  fixedFrame: string | undefined;
  /** What its outputs have sent and its live inputs have heard, as either may come again. */
  readonly echoes = new Echoes();
  readonly lateFixes = new LateFixes();
  private toldIdentity: string | undefined;
  private readonly transponder = new OwnTransponder();
  private isLive = false;
  private record: ReturnType<typeof recordOf>;
  private lastVariation: number | undefined;

  /**
   * In replay one file is read ahead of another and of the tracker, so a day of the past is kept.
   * @param shared For one input's view of the ship: the run's, which supplies what this one lacks.
   */
  constructor(
    keptSeconds = DAY,
    private readonly shared?: OwnShip,
  ) {
    this.record = recordOf(keptSeconds);
  }

  /** The MMSI of its own transponder. */
  get identity(): string | undefined {
    return this.statedIdentity ?? this.toldIdentity ?? this.transponder.identity;
  }

  set identity(identity: string | undefined) {
    this.toldIdentity = identity ?? this.toldIdentity;
  }

  get lastFixTime(): number | undefined {
    return this.record.positions.latest(Infinity, Infinity)?.t;
  }

  /** The MMSI that keeps to its position, where nothing else names its transponder. */
  get recognisedIdentity(): string | undefined {
    return (this.statedIdentity ?? this.toldIdentity) ? undefined : this.transponder.identity;
  }

  /** Takes a position that an AIS receiver heard, which may be of own ship's transponder. */
  hear(t: number, identity: string, heard: Fix): void {
    const own = lastOf(this.record.positions, t, MAX_GAP) && this.fix(t);
    if (own) this.transponder.hear(identity, heard, own);
  }

  /** A live source's times are the system clock's whatever the tracker's are, and need no past. */
  goLive(): void {
    if (this.isLive) return;
    this.isLive = true;
    this.record = recordOf(POSITION_LIFE);
  }

  setFix(t: number, { lat, lon, speed, course, alt }: Fix): void {
    this.isKnown = true;
    this.record.positions.add(t, { lat, lon });
    this.setVelocity(t, { speed, course });
    if (alt !== undefined) this.record.altitudes.add(t, alt);
  }

  /** Over the ground. Half of one is left out, and the fixes give the whole. */
  setVelocity(t: number, stated: Velocity): void {
    const velocity = velocityOf(stated);
    if (velocity !== undefined) this.record.velocities.add(t, velocity);
  }

  /** From true north. A compass's corrected heading gives way to a gyro's while there is one. */
  setHeading(t: number, degrees: number, isTrue: boolean): void {
    this.isKnown = true;
    if (isTrue) this.record.gyro.add(t, degrees);
    else this.record.compass.add(t, { degrees, isMagnetic: false });
  }

  /** From magnetic north. The variation is added when it is asked for. */
  setMagneticHeading(t: number, degrees: number): void {
    this.isKnown = true;
    this.record.compass.add(t, { degrees, isMagnetic: true });
  }

  /** Degrees east. */
  setVariation(t: number, degrees: number): void {
    this.record.variations.add(t, degrees);
    this.lastVariation = degrees;
  }

  /** It changes so slowly that one of any time will do. With none, a model of the earth's field gives it. */
  variation(t: number): number | undefined {
    const then = lastOf(this.record.variations, t, Infinity)?.value;
    const told = then ?? this.lastVariation ?? this.shared?.variation(t);
    const place = (lastOf(this.record.positions, t, Infinity)?.value as LatLon) ?? this.site;
    return told ?? (place && variationAt(place, t));
  }

  /** A magnetic direction from true north, if both it and the variation are known. */
  toTrue(t: number, magnetic: number | undefined): number | undefined {
    const variation = magnetic === undefined ? undefined : this.variation(t);
    return magnetic === undefined || variation === undefined
      ? undefined
      : wrapDegrees(magnetic + variation);
  }

  /** Between the fixes on either side of `t`, as for any platform, or else by dead reckoning. */
  fix(t: number): Fix | undefined {
    const { positions } = this.record;
    const span = positions.around(t);
    const isRecent = lastOf(positions, t, POSITION_LIFE) !== undefined;
    const reckoned = fixOf(isRecent || positions.isEmpty ? this.motion(t) : undefined);
    if (span) return { ...reckoned, ...(placeAt(span, t) as LatLon) };
    return isRecent ? reckoned : (this.shared?.fix(t) ?? reckoned);
  }

  /** An output's time is the tracker's, and it may not use a later fix. */
  motionForOutput(t: number): OwnMotion | undefined {
    const now = this.isLive ? Date.now() / 1000 : t;
    const motion = this.motion(now);
    if (motion === undefined) return undefined;
    const isOnSurface = motion.velocity && Math.hypot(...motion.velocity) < FASTEST_VESSEL;
    const silence = now - (lastOf(this.record.positions, now, Infinity)?.t ?? now);
    const alt = lastOf(this.record.altitudes, now, silence + POSITION_LIFE)?.value;
    return { ...motion, heading: this.heading(now), alt: alt ?? (isOnSurface ? 0 : undefined) };
  }

  fixForOutput(t: number): Fix | undefined {
    const motion = this.motionForOutput(t);
    return motion?.isLost ? undefined : fixOf(motion);
  }

  private motion(t: number): OwnMotion | undefined {
    const log = {
      positions: this.record.positions,
      velocityAt: (at: number) => this.velocityAt(at),
    };
    const motion = reckon(log, t, endOfSecond(t));
    return motion ?? (this.site && { place: this.site, velocity: [0, 0] });
  }

  private velocityAt(t: number): Pair | undefined {
    return lastOf(this.record.velocities, t, HEADING_LIFE)?.value ?? this.shared?.velocityAt(t);
  }

  /** A display shows own ship already, and would warn of a collision with its track. */
  others(tracks: Track[]): Track[] {
    return tracks.filter(({ identity }) => identity === undefined || identity !== this.identity);
  }

  heading(t: number): number | undefined {
    return this.gyroHeading(t) ?? this.compassHeading(t);
  }

  private gyroHeading(t: number): number | undefined {
    return headingIn(this.record.gyro, t, (degrees) => degrees) ?? this.shared?.gyroHeading(t);
  }

  private compassHeading(t: number): number | undefined {
    // With no position there is no true north to differ from.
    const own = headingIn(this.record.compass, t, ({ degrees, isMagnetic }) =>
      isMagnetic ? wrapDegrees(degrees + (this.variation(t) ?? 0)) : degrees,
    );
    return own ?? this.shared?.compassHeading(t);
  }
}

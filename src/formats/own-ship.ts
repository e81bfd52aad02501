import { wrapDegrees } from "../model/geodesy.js";
import { angleBetween, History, MAX_GAP, type Sample, shareOf } from "../model/history.js";
import { placeAt } from "../model/poses.js";
import type { LatLon } from "../model/profile.js";
import type { Track } from "../model/track.js";
import { travelled } from "./geo.js";
import { Echoes } from "./nmea/echoes.js";
import { LateFixes } from "./nmea/late-fixes.js";
import { OwnTransponder } from "./own-transponder.js";
import { DAY } from "./units.js";

/** Seconds for which a position is carried forward by dead reckoning, and a heading is trusted. */
export const POSITION_LIFE = 30;
const HEADING_LIFE = 5;

interface Velocity {
  speed?: number;
  course?: number;
}

export type Fix = LatLon & Velocity;

/** Most sentences are timed only to the second, so the last of each second is kept. */
const historyOf = <Value>(seconds: number): History<Value> => new History(seconds, Math.floor);

/** The last sample up to the end of the second that `t` is in. */
const lastOf = <Value>(
  history: History<Value>,
  t: number,
  life: number,
): Sample<Value> | undefined => history.latest(Math.floor(t) + 0.9999, life + 1);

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

/** Each quantity is kept as it was told, since what completes it may be read later. */
const recordOf = (seconds: number) => ({
  positions: historyOf<LatLon>(seconds),
  velocities: historyOf<Velocity>(seconds),
  waterSpeeds: historyOf<number>(seconds),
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

  setFix(t: number, { lat, lon, speed, course }: Fix): void {
    this.isKnown = true;
    this.record.positions.add(t, { lat, lon });
    if (speed !== undefined) this.setVelocity(t, { speed, course });
  }

  /** Over the ground. */
  setVelocity(t: number, velocity: Velocity): void {
    this.record.velocities.add(t, velocity);
  }

  /** With the heading, it stands in for the velocity over the ground while there is none. */
  setWaterSpeed(t: number, speed: number): void {
    this.record.waterSpeeds.add(t, speed);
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

  /** It changes so slowly that one of any time is better than none. */
  variation(t: number): number | undefined {
    const then = lastOf(this.record.variations, t, Infinity)?.value;
    return then ?? this.lastVariation ?? this.shared?.variation(t);
  }

  /** Between the fixes on either side of `t`, as for any platform, or else by dead reckoning. */
  fix(t: number): Fix | undefined {
    const span = this.record.positions.around(t);
    return span ? { ...this.velocity(t), ...(placeAt(span, t) as LatLon) } : this.reckoned(t);
  }

  /** The last fix, carried forward to `t`. */
  private reckoned(t: number): Fix | undefined {
    const last = lastOf(this.record.positions, t, POSITION_LIFE);
    if (last === undefined) return this.shared?.fix(t) ?? (this.site && { ...this.site, speed: 0 });
    const { speed, course } = this.velocity(t);
    const metres = course === undefined ? 0 : (speed ?? 0) * (t - last.t);
    return { speed, course, ...travelled(last.value, course ?? 0, metres) };
  }

  private velocity(t: number): Velocity {
    const overGround = lastOf(this.record.velocities, t, POSITION_LIFE)?.value;
    if (overGround) return overGround;
    if (this.shared) return this.shared.velocity(t);
    const speed = lastOf(this.record.waterSpeeds, t, POSITION_LIFE)?.value;
    const course = speed === undefined ? undefined : this.heading(t);
    return course === undefined ? {} : { speed, course };
  }

  /** An output's time is the tracker's, and it may not use a later fix. */
  fixForOutput(t: number): Fix | undefined {
    return this.reckoned(this.isLive ? Date.now() / 1000 : t);
  }

  headingForOutput(t: number): number | undefined {
    return this.heading(this.isLive ? Date.now() / 1000 : t);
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
    const own = headingIn(this.record.compass, t, ({ degrees, isMagnetic }) =>
      isMagnetic ? wrapDegrees(degrees + (this.variation(t) ?? 0)) : degrees,
    );
    return own ?? this.shared?.compassHeading(t);
  }
}

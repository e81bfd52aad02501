import type { FullProfile, Sensor, SensorKind } from "../model/profile.js";
import { ReportField as Field, RecordType, WorldField } from "../model/records.js";
import { sensorRecord, worldRecord } from "../model/settings-records.js";

const TARGETS = 19;
const LIFETIME = 48;
// No measure is a whole number, or V8 would compile for integers, and give up at the first fraction.
export const CYCLE_SECONDS = 1.001;
const HALF_WIDTH = 4000.1;
const SIGMA = 10.01;
const SIGMA_DEGREES = 0.3;

function sensor(kind: SensorKind, clutterPerScan: number, x = 0, y = 0): Sensor {
  return {
    kind,
    clutterPerScan,
    period: CYCLE_SECONDS,
    pd: 0.85,
    position: [x, y],
    altitude: 0,
    classAccuracy: 0.9,
    coverage: {},
    resolution: {},
    clockOffset: 0,
    minConfidence: 0.6,
    sigma: {
      position: SIGMA,
      velocity: 1.1,
      range: SIGMA,
      azimuth: SIGMA_DEGREES,
      elevation: SIGMA_DEGREES,
      rangeRate: 1.1,
      altitude: SIGMA,
    },
  };
}

/** Each sensor, and a bit for each target that it sees. Some targets are one kind's alone. */
const CAST: [Sensor, number][] = [
  [sensor("position", 1), 0x01ff],
  [sensor("polar", 1, 0, -HALF_WIDTH), 0x023f],
  [sensor("track", 2), 0x001b],
  [sensor("position", 0), 0x1c21],
  [sensor("bearing", 1, -HALF_WIDTH, 0), 0x76011],
  [sensor("bearing", 1, 0, HALF_WIDTH), 0x76012],
  [sensor("group", 0), 0x8041],
  [sensor("box", 1), 0x0104],
];
const TRANSPONDER = 3;
/** Reports in one place, by cycle: too many to gate, to hold, to fuse, and to keep paths for. */
const STORMS = new Map([
  [39, 120],
  [50, 1100],
  [60, 300],
  [72, 50],
  [73, 50],
  [74, 50],
  [75, 50],
  [76, 50],
  [77, 50],
]);
const STORM_CYCLES = 120;
/** Slots change hands seldom, but then often enough for V8 to compile that. */
const HANDOVER = { cycles: 149, turns: 40 };

/** A small profile with every kind of sensor, and the association of a real one. */
export function rehearsalProfile(real: FullProfile, isSluggish: boolean): FullProfile {
  const { method, scans } = real.association;
  const learners = method === "multiscan" ? method : "jvc";
  return {
    ...real,
    area: [-HALF_WIDTH, -HALF_WIDTH, HALF_WIDTH, HALF_WIDTH],
    capacity: { tracks: 48, reportsPerCycle: 256, sensors: CAST.length },
    maxDelay: 2,
    maxCoast: isSluggish ? 20 : undefined,
    motion: { maxSpeed: 35.1, maxAcceleration: isSluggish ? 0.4 : 5 },
    estimateBias: true,
    association: { method: isSluggish ? learners : method, scans },
  };
}

/**
 * Makes records that take a cycle down all of its branches, one cycle a second: targets that come,
 * go, pass close by and echo, and sensors that are late, biased, wrong and now and then overwhelming.
 */
export class Rehearsal {
  private readonly record = new Float64Array(Field.Width);
  private readonly ring = new Float64Array(2 * Field.Width);
  /** By target: x, y, vx and vy at its birth. */
  private readonly starts = new Float64Array(4 * TARGETS);
  private readonly world: Float64Array;
  private seed = 1;

  /** Sluggish targets grow sharp, and take the short path. The others live on so small a globe that they need frames. */
  constructor(
    private readonly admit: (records: Float64Array, at: number) => void,
    profile: FullProfile,
    private readonly isSluggish: boolean,
  ) {
    const world = worldRecord(profile, { lat: 50, lon: 0 }, { x: SIGMA, y: SIGMA });
    if (!isSluggish) world[WorldField.Diameter] = 25 * HALF_WIDTH;
    this.world = world;
    admit(world, 0);
  }

  play(t: number): void {
    for (let target = 0; target < TARGETS; target++) {
      if (t === 0 || this.age(target, t) === 0) this.place(target);
    }
    CAST.forEach(([sensor, seen], index) => {
      if (t === index) this.introduce(index);
      // For a spell, one sensor of bearings is all that there is.
      const isSilent = t % 300 > 275 && index !== TRANSPONDER + 1;
      if (t < index || isSilent || this.happens(0.02)) return;
      const time = t - (this.happens(0.15) ? 2.1 * this.uniform() : 0);
      const spread = this.happens(0.1) ? 0.8 : 0;
      for (let target = 0; target < TARGETS; target++) {
        if (seen & (1 << target) && this.happens(sensor.pd)) {
          this.report(index, target, time - spread * this.uniform(), t);
          if (target === 8 || target === 9) this.report(index, target, time, t);
        }
      }
      const isStormy = index === Math.floor(t / STORM_CYCLES) % (TRANSPONDER + 1);
      const storm = isStormy ? STORMS.get(t % STORM_CYCLES) : undefined;
      for (let i = storm ?? sensor.clutterPerScan; i > 0; i--)
        this.clutter(index, time, t, storm !== undefined);
      if (t % 89 === 30) for (let i = 0; i < 20; i++) this.emptyScan(index, t - i);
    });
    if (t % HANDOVER.cycles < HANDOVER.cycles - 1) return;
    for (let turn = 1; turn <= HANDOVER.turns; turn++) {
      this.introduce(turn % 2, t + turn);
      // The world is told again whenever own ship has moved.
      this.admit(this.world, 0);
    }
  }

  private introduce(index: number, turn = 0): void {
    const [sensor] = CAST[index];
    const [x, y] = sensor.position as [number, number];
    const cell =
      sensor.kind === "polar" ? { range: 3 * SIGMA, azimuth: 0.5 } : { position: 3 * SIGMA };
    const resolution = this.isSluggish || index > 1 ? {} : cell;
    this.admit(
      sensorRecord(index, { ...sensor, resolution }, { x, y, north: 0, scale: 1 }, turn),
      0,
    );
  }

  /** Neighbours come and go in pairs. */
  private age(target: number, t: number): number {
    return (t + 5 * (target >> 1)) % LIFETIME;
  }

  private place(target: number): void {
    const { starts } = this;
    const follows = target % 2 === 1 && target < 12;
    const speed = this.happens(0.3) ? 0 : 20;
    for (let axis = 0; axis < 2; axis++) {
      const at = 4 * target + axis;
      starts[at] = follows ? starts[at - 4] + this.noise(2 * SIGMA) : this.noise(HALF_WIDTH / 4);
      starts[at + 2] = follows ? starts[at - 2] : this.noise(speed / 2);
    }
  }

  private report(index: number, target: number, time: number, now: number): void {
    const { record, starts } = this;
    const age = this.age(target, now) + time - now;
    const wild = this.happens(0.02) ? 40 * SIGMA : SIGMA;
    const vx = starts[4 * target + 2];
    const vy = starts[4 * target + 3];
    this.begin(index, time, now);
    this.locate(
      index,
      starts[4 * target] + age * vx + this.noise(wild),
      starts[4 * target + 1] + age * vy + this.noise(wild),
    );
    const { kind } = CAST[index][0];
    const name = target + TARGETS * Math.floor((now + 5 * (target >> 1)) / (2 * LIFETIME));
    const label = this.happens(0.05) ? name ^ 1 : name;
    if (kind === "position" && target % 4 < 2) record[Field.Class] = label % 6;
    if (target % 4 === 0 && this.happens(this.isSluggish ? 0.1 : 0.9))
      record[Field.Altitude] = 100 + this.noise(wild);
    if (kind === "polar" && target !== 2) {
      record[Field.RangeRate] = vy;
      if (target === 0) record[Field.SiteVx] = record[Field.SiteVy] = 0.1;
    }
    if (kind === "box" || target === 5) record[Field.Confidence] = this.uniform() ** 0.3;
    if (kind === "box") record[Field.Altitude] = record[Field.Aspect] = this.noise(1);
    if (target === 4) record[Field.Climb] = this.noise(1);
    if (kind === "bearing") record[Field.SiteVx] = record[Field.SiteVy] = 2.1;
    if (Number.isFinite(record[Field.Azimuth]) && Math.floor(now / 7) % 3 === 0 && target !== 1) {
      record[Field.Elevation] = (100 + this.noise(SIGMA)) / record[Field.Range];
      record[Field.Altitude] = kind === "polar" ? record[Field.Elevation] * record[Field.Range] : 0;
    }
    if (kind === "track") {
      record[Field.SourceKey] = 2 ** 40 + label;
      record[Field.Vx] = vx + this.noise(1);
      record[Field.Vy] = vy + this.noise(1);
    }
    if (kind === "group") {
      record[Field.Count] = this.happens(0.9) ? 2 : 5;
      if (this.happens(0.9)) record[Field.Radius] = 4 * SIGMA;
    }
    if (index === TRANSPONDER) {
      record[Field.IdentityKey] = 2 ** 40 + label;
      record[Field.Identity] = record[Field.Name] = 65 + (label % 26);
      this.blur(this.happens(0.05) ? 99 : 1);
    }
    const mayRepeat = kind === "track" || index === TRANSPONDER;
    if (mayRepeat && this.happens(0.2)) this.admit(record, 0);
    if (target % 2 === 0) this.admit(record, 0);
    else this.admitFromRing();
  }

  /** As the live loop does: from the middle of a longer array. */
  private admitFromRing(): void {
    this.ring.set(this.record, Field.Width);
    this.admit(this.ring, Field.Width);
  }

  private clutter(index: number, time: number, now: number, isStorm: boolean): void {
    const spread = isStorm || this.happens(0.3) ? 3 * SIGMA : HALF_WIDTH / 2;
    this.begin(index, time, now);
    this.locate(index, this.noise(spread), this.noise(spread));
    if (isStorm && this.happens(0.01)) this.blur(999);
    const key = 2 ** 41 + Math.floor(200 * this.uniform());
    if (CAST[index][0].kind === "track") this.record[Field.SourceKey] = key;
    if (index === TRANSPONDER) this.record[Field.IdentityKey] = key;
    this.admit(this.record, 0);
  }

  private blur(variances: number): void {
    const { record } = this;
    record[Field.CovXX] = record[Field.CovYY] = variances * SIGMA ** 2;
    record[Field.CovXY] = 1;
  }

  /** It has waited since its time, so that a backlog of scans comes in one cycle. */
  private emptyScan(index: number, time: number): void {
    this.begin(index, time, time);
    this.record[Field.Arrival] = this.record[Field.Time];
    this.record[Field.Type] = RecordType.EmptyScan;
    this.admit(this.record, 0);
  }

  private begin(index: number, time: number, now: number): void {
    const { record } = this;
    record.fill(Number.NaN);
    record[Field.Type] = RecordType.Report;
    record[Field.Sensor] = index;
    record[Field.Serial] = 0;
    record[Field.Time] = time * CYCLE_SECONDS;
    if (time < now) record[Field.Arrival] = (this.happens(0.05) ? now + 0.5 : now) * CYCLE_SECONDS;
    record.set(CAST[index][0].position as [number, number], Field.SiteX);
    if (now % 5 === 0) record[Field.SiteX] += this.uniform();
  }

  private locate(index: number, x: number, y: number): void {
    const { record } = this;
    const { kind } = CAST[index][0];
    if (kind === "polar" || kind === "bearing") {
      const east = x - record[Field.SiteX];
      const north = y - record[Field.SiteY];
      record[Field.Azimuth] = Math.atan2(east, north);
      record[Field.Range] = Math.hypot(east, north) + 2 * SIGMA;
      if (kind === "bearing" && this.isSluggish && index % 2 === 0) record[Field.CovXX] = 0.1;
    } else {
      record[Field.X] = x;
      record[Field.Y] = y;
    }
  }

  /** Park and Miller's generator: the same rehearsal every time. */
  private uniform(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed / 2147483647;
  }

  private happens(probability: number): boolean {
    return this.uniform() < probability;
  }

  private noise(sigma: number): number {
    return sigma * Math.sqrt(6) * (this.uniform() - this.uniform());
  }
}

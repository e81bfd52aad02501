// Sets the sensors against one another: a clock that is off, and errors that one sensor alone cannot show.
import { parseProfile, sensorIn } from "../intake/parse-profile.js";
import { median, rounded } from "../util/statistics.js";
import { clockOffsetOf, probesOf, scatterBetween, sceneOf, shiftBetween } from "./comparison.js";
import { motionOf, scatterOf } from "./motion.js";
import { thin } from "./plots.js";
import type { Setting, Surveyed } from "./survey.js";

/** Two sensors that differ by more than this many of their errors do not see the same objects. */
const MAX_DISCORD = 50;

const errorOf = ({ plots, sensor }: Surveyed): number =>
  median(thin(plots, 100).map((plot) => scatterOf(plot, sensor.sigma ?? {})));

/** How long after their times a sensor's reports arrive, or 0 if they do not say. */
const delayOf = ({ plots }: Surveyed): number =>
  median(thin(plots, 100).map(({ t, report }) => Number(report.arrival ?? t) - t)) || 0;

export function* reconcile(
  all: Surveyed[],
  { stated, clocks, note }: Setting & { clocks: boolean },
): Generator<void> {
  // The clock that agrees best with the arrivals is the one that is believed.
  const sensors = all
    .filter(
      ({ isPlaced, chains, sensor }) =>
        isPlaced && chains.length > 0 && sensor.kind !== "group" && sensor.kind !== "camera",
    )
    .sort((a, b) => Math.abs(delayOf(a)) - Math.abs(delayOf(b)));
  const { maxDelay } = parseProfile({ maxDelay: stated.maxDelay });
  const offsets = new Map<Surveyed, number>();
  const floors = new Map<Surveyed, number>();
  for (const [index, own] of sensors.entries()) {
    for (const other of sensors.slice(0, index)) {
      const probes = probesOf(own.chains, other.chains);
      const scene = sceneOf(other.chains, other.sensor.period ?? 0);
      const error = Math.hypot(errorOf(own), errorOf(other));
      const isFree = clocks && sensorIn(stated, own.name)?.clockOffset === undefined;
      const inUse = (own.sensor.clockOffset ?? 0) - (other.sensor.clockOffset ?? 0);
      const guesses = [inUse, 0, delayOf(other) - delayOf(own)];
      const ahead = isFree
        ? clockOffsetOf(probes, scene, error, own.sensor.period ?? 0, guesses)
        : 0;
      const scatter = scatterBetween(probes, scene, ahead, MAX_DISCORD * error);
      yield;
      // With no object in common there is no evidence, and what was known stands.
      if (ahead !== 0 || scatter !== undefined) {
        if (!offsets.has(other)) offsets.set(other, 0);
        if (isFree) offsets.set(own, ahead + (offsets.get(other) ?? 0));
        for (const each of [own, other]) if (!floors.has(each)) each.floor = undefined;
      }
      // A source that smooths looks far more exact than it is.
      if (scatter !== undefined && scatter > 1.25 * error) {
        const unexplained = Math.sqrt((scatter ** 2 - error ** 2) / 2);
        for (const each of [own, other]) floors.set(each, Math.hypot(errorOf(each), unexplained));
      }
      // Where two agree far better than their residuals say, those do not tell which of them errs.
      const arePlaces = [own, other].every(({ sensor }) => sensor.sigma?.position !== undefined);
      if (scatter !== undefined && arePlaces && scatter < 0.7 * error)
        for (const each of [own, other]) floors.set(each, scatter / Math.SQRT2);
      // The loop learns an offset only within a few errors, so the errors must reach it.
      const shift =
        ahead === 0 && scatter === undefined ? shiftBetween(probes, scene, error) : undefined;
      if (shift !== undefined) {
        for (const each of [own, other]) floors.set(each, shift / 4);
        note(
          `sensors "${other.name}" and "${own.name}" put the same objects about ${rounded(shift, 1)} m apart, so their errors are widened until that is learnt; check their positions`,
        );
      }
      if (ahead !== 0 || scatter !== undefined) break;
    }
  }
  // Putting a clock back makes its reports late, so where that would lose them the others are put forward.
  const isLost = sensors.some(
    (each) => delayOf(each) + (offsets.get(each) ?? 0) > Math.max(maxDelay, delayOf(each)),
  );
  const base = isLost ? Math.max(...offsets.values()) : 0;
  for (const [{ name, sensor }, offset] of offsets) {
    const before = sensor.clockOffset;
    sensor.clockOffset = Number((offset - base).toFixed(3)) || undefined;
    if (before !== undefined || sensor.clockOffset === undefined) continue;
    const side = offset > base ? "ahead of" : "behind";
    const seconds = rounded(Math.abs(offset - base), 1);
    note(
      `sensor "${name}": its clock is about ${seconds} s ${side} the others', which is allowed for; set it right, or state its "clockOffset"`,
    );
  }
  for (const [each, floor] of floors) each.floor = floor;
  for (const each of sensors) {
    const { sigma: { position = Infinity } = {}, period = 0 } = each.sensor;
    if (each.floor === undefined || position > each.floor) continue;
    const { maxAcceleration, accelerationBound } = motionOf(each.chains, period, {
      position: each.floor,
    });
    each.motion = { ...each.motion, maxAcceleration, accelerationBound };
    yield;
  }
}

// Joins what was found with what the feeds say, and rounds it into a profile that a person can edit.
import { sensorIn } from "../intake/parse-profile.js";
import { RADIANS } from "../model/geodesy.js";
import type { Area, LatLon, Profile, SensorProfile, Sigma } from "../model/profile.js";
import { clamp, median, quantile, rounded, sum } from "../util/statistics.js";

import type { Lessons, SensorLesson } from "./lessons.js";
import { isKeyed } from "./link.js";
import { allowedMotion, leastAcceleration, type ShownMotion } from "./motion.js";
import { areaAround, peakPerLook, thin } from "./plots.js";
import type { SensorSample } from "./sample.js";
import { coverageOf } from "./sites.js";
import type { Surveyed } from "./survey.js";

const MAX_CAPACITY = 262144;
/** Satellite fixes drift slowly, so that the steps between them understate their error. */
const MIN_FIX_SIGMA = 3;
const MIN_CHAINS_FOR_COVERAGE = 25;

const roundedIfKnown = (value?: number, digits?: number): number | undefined =>
  value === undefined ? undefined : rounded(value, digits);
const roundedLatLon = ({ lat, lon }: LatLon): LatLon => ({
  lat: Number(lat.toFixed(6)),
  lon: Number(lon.toFixed(6)),
});

function outwards([west, south, east, north]: Area): Area {
  const step = 10 ** Math.floor(Math.log10(Math.max(east - west, north - south) / 20));
  const snap = (value: number, round: Math["floor"]): number =>
    clamp(rounded(round(value / step) * step, 12), -1e8, 1e8);
  return [
    snap(west, Math.floor),
    snap(south, Math.floor),
    snap(east, Math.ceil),
    snap(north, Math.ceil),
  ];
}

/** The middle of the geodetic reports and sites. A few wild ones, or the 180th meridian, do no harm. */
export function originOf(sensors: Map<string, SensorSample>): LatLon | undefined {
  const places = [...sensors.values()]
    .flatMap(({ reports, declared }) => [
      ...thin(reports, 2000).map((report) => ({
        lat: report.lat ?? report.sensorLat,
        lon: report.lon ?? report.sensorLon,
      })),
      declared?.position,
    ])
    .filter((place): place is LatLon => {
      const { lat = Number.NaN, lon = Number.NaN } = (place ?? {}) as Partial<LatLon>;
      return Math.abs(lat) <= 90 && Math.abs(lon) <= 360;
    });
  if (places.length === 0) return undefined;
  const [sin, cos] = [Math.sin, Math.cos].map((of) =>
    median(places.map(({ lon }) => of(lon * RADIANS))),
  );
  return roundedLatLon({
    lat: median(places.map(({ lat }) => lat)),
    lon: Math.atan2(sin, cos) / RADIANS,
  });
}

/** A feed knows of errors that stay the same from plot to plot, so its sigmas are lower limits. */
function sigmaOf({ sensor, declared, plots, floor = 0 }: Surveyed): Partial<Sigma> | undefined {
  const sigma = { ...declared?.sigma };
  for (const [key, value] of Object.entries(sensor.sigma ?? {}) as [keyof Sigma, number][]) {
    const isFix = key === "position" && plots[0].report.lat !== undefined && isKeyed(plots[0]);
    sigma[key] = Math.max(
      Math.min(rounded(key === "position" ? Math.max(value, floor) : value), 1e6),
      sigma[key] ?? (isFix ? MIN_FIX_SIGMA : 0),
    );
  }
  return Object.keys(sigma).length > 0 ? sigma : undefined;
}

function sensorOf(surveyed: Surveyed, all: Surveyed[], before?: SensorProfile): SensorProfile {
  const { sensor, declared, plots, isPlaced } = surveyed;
  const seenByOthers = all
    .filter((other) => other !== surveyed && other.isPlaced)
    .flatMap(({ chains }) => thin(chains, 500).map((chain) => chain[chain.length >> 1]));
  // The paths of a few objects do not show how far a sensor sees, and a platform takes its view along.
  const showsExtent =
    !surveyed.isMounted &&
    sensor.kind !== "camera" &&
    surveyed.chains.length >= MIN_CHAINS_FOR_COVERAGE;
  const coverage =
    isPlaced && showsExtent && seenByOthers.length > 0
      ? coverageOf(plots, seenByOthers)
      : before?.coverage;
  const { position } = sensor;
  const decimals = clamp(-Math.floor(Math.log10(sensor.sigma?.range ?? 1)), 0, 6);
  // Bearings from nowhere are all clutter.
  if (!isPlaced && sensor.kind === "bearing")
    return { kind: "bearing", pd: 0.01, clutterPerScan: 1e6 };
  const learnt: SensorProfile = {
    // It is the calibration that makes a camera, and that is never learnt.
    kind: sensor.kind === "camera" ? "box" : sensor.kind,
    period: roundedIfKnown(sensor.period && clamp(sensor.period, 0.001, 86400), 4),
    pd: roundedIfKnown(sensor.pd),
    clutterPerScan: roundedIfKnown(sensor.clutterPerScan),
    position: Array.isArray(position)
      ? [Number(position[0].toFixed(decimals)), Number(position[1].toFixed(decimals))]
      : position && roundedLatLon(position),
    sigma: sigmaOf(surveyed),
    classAccuracy: roundedIfKnown(sensor.classAccuracy),
    minConfidence: roundedIfKnown(sensor.minConfidence, 4),
    points: roundedIfKnown(sensor.points),
    minPoints: roundedIfKnown(sensor.minPoints),
    extent: roundedIfKnown(sensor.extent),
    gap: roundedIfKnown(sensor.gap),
    clockOffset: sensor.clockOffset,
    coverage: coverage?.range
      ? { range: [0, rounded(coverage.range[1])] }
      : coverage?.area && { area: outwards(coverage.area) },
  };
  const known = Object.entries(learnt).filter(([, value]) => value !== undefined);
  return { ...declared, ...Object.fromEntries(known) };
}

/** A domain's limits allow for craft that the recording happens not to show. */
function motionLimits(sensors: SensorLesson[], priors: Profile[]): Profile["motion"] {
  // A group's centre jumps as members come and go.
  const single = sensors.filter(({ sensor }) => sensor.kind !== "group");
  // A camera's ranges wander.
  const exact = single.filter(({ sensor, motion }) => sensor.kind !== "camera" && motion.maxSpeed);
  const witnesses = [
    ...(exact.length > 0 ? single.filter(({ sensor }) => sensor.kind !== "camera") : single),
    ...priors,
  ];
  const shown = (key: Exclude<keyof ShownMotion, "isStill">): number[] =>
    witnesses.flatMap(({ motion }) => (motion as ShownMotion | undefined)?.[key] || []);
  const speed = Math.max(...shown("maxSpeed"));
  const accelerations = shown("maxAcceleration");
  // Objects that stood still throughout say nothing of how they move.
  const bounds = Number.isFinite(speed) ? shown("accelerationBound") : [];
  const acceleration = accelerations.length > 0 ? Math.max(...accelerations) : Math.min(...bounds);
  // Slow craft that hold their course say nothing of the fast ones.
  const least = sensors.map(({ sensor: { period = 1, sigma = {} }, motion }) =>
    motion.maxSpeed === speed ? leastAcceleration(speed, period, sigma) : 0,
  );
  return allowedMotion({
    maxSpeed: rounded(speed),
    maxAcceleration: rounded(Math.max(acceleration, ...least)),
  });
}

/** Covers the slowest sensor with a margin, but not one freak report. */
function maxDelayOf(sensors: Surveyed[], priors: Profile[]): number {
  const delays = sensors.map(({ plots }) => {
    const waits = plots.map(({ t, report }) => Number(report.arrival ?? t) - t);
    return Math.min(1.25 * quantile(waits, 1), 2 * quantile(waits, 0.98)) || 0;
  });
  return Math.min(
    3600,
    Math.ceil(Math.max(1, ...delays, ...priors.map(({ maxDelay = 0 }) => maxDelay))),
  );
}

/** With room for tentative tracks, and for a busier hour than the recording's. */
function capacityOf(sensors: Surveyed[], priors: Profile[]): Profile["capacity"] {
  const perLook = sensors.map(({ plots, sensor }) => peakPerLook(plots, sensor.period ?? 1));
  const named = sensors.map(({ plots, chains }) => (plots.some(isKeyed) ? chains.length : 0));
  const burst = sum(sensors.map(({ points }) => peakPerLook(points, 0.1)));
  const roomFor = (needed: number, key: "tracks" | "reportsPerCycle"): number => {
    const least = Math.max(512, needed, ...priors.map(({ capacity }) => capacity?.[key] ?? 0));
    return Math.min(MAX_CAPACITY, 2 ** Math.ceil(Math.log2(least)));
  };
  return {
    tracks: roomFor(Math.max(4 * Math.max(...perLook), 2 * Math.max(...named)), "tracks"),
    reportsPerCycle: roomFor(Math.max(2048, 2 * burst), "reportsPerCycle"),
  };
}

function unionOf(areas: Area[]): Area | undefined {
  if (areas.length === 0) return undefined;
  return outwards(
    [0, 1, 2, 3].map((k) => (k < 2 ? Math.min : Math.max)(...areas.map((area) => area[k]))) as Area,
  );
}

/** Each sensor that has been studied replaces its lesson, and the world is made afresh from them all. */
export function composeLessons(
  studied: Surveyed[],
  before: Lessons,
  priors: Profile[],
  origin?: LatLon,
): Lessons {
  const byName = <Value>(of: (each: Surveyed) => Value): Record<string, Value> =>
    Object.fromEntries(studied.map((each) => [each.name, of(each)]));
  const found = byName(({ sensor, motion, floor }): SensorLesson => ({ sensor, motion, floor }));
  const sensors = { ...before.sensors, ...found };
  const all = Object.values(sensors);
  const motion = motionLimits(all, priors);
  // Vessels that report seldom because they are moored need no more room than the rest.
  const period = Math.min(...all.map(({ sensor }) => sensor.period ?? 1));
  for (const { name, plots, sensor } of studied) {
    const placed = plots.filter(({ x }) => !Number.isNaN(x));
    if (placed.length > 0)
      found[name].area = areaAround(placed, { ...sensor, period }, motion?.maxSpeed);
  }
  const profile: Profile = {
    version: 1,
    origin,
    area: unionOf(all.flatMap(({ area }) => (area ? [area] : []))),
    capacity: capacityOf(studied, priors),
    maxDelay: maxDelayOf(studied, priors),
    motion,
    sensors: {
      ...before.profile.sensors,
      ...byName((each) => sensorOf(each, studied, sensorIn(before.profile, each.name))),
    },
  };
  const reports = byName(({ name, points }) => Math.max(points.length, before.reports[name] || 0));
  return { profile, sensors, reports: { ...before.reports, ...reports } };
}

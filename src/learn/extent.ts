// One point for a target, or many: both are studied, and the score of the same plots decides.
import { RADIANS } from "../model/geodesy.js";
import type { SensorProfile } from "../model/profile.js";
import { median, quantile, sum } from "../util/statistics.js";
import { scoreOfPoints } from "./cloud-score.js";
import {
  blobsOf,
  type Cloud,
  cloudOf,
  proposeScale,
  type Scale,
  scansOf,
  spacingOf,
} from "./clouds.js";
import { marginOver } from "./contest.js";
import { looksOf } from "./detection.js";
import type { Findings, Studied } from "./findings.js";
import { noiseOf } from "./noise.js";
import { type Chain, distance, isSighted, type Plot } from "./plots.js";
import { atLeast, type Prior } from "./proposals.js";
import { isRaster, movingAmong } from "./scenery.js";
import { excerpt, type Model, Trials } from "./trial.js";

type Study = (plots: Plot[], inUse?: Findings) => Generator<void, Studied>;

/** Clouds are studied among this many points at most. */
const MOST_POINTS = 60_000;
/** `points` is at least this, which tells the loop to join them. */
const LEAST_POINTS = 1.1;
/** A count is too low if so few false clouds have more, and so few true points lie in smaller ones. */
const FEW = 0.05;
/** In fewer looks than this, a model of points has had no time to show what it can foresee. */
const LEAST_LOOKS = 7;
/** Two boats that keep company for a few looks are no cloud. */
const LEAST_JOINED = 30;
/** For each plot, against changing. Clouds that are far off give few points, and boats may pass close. */
const SWITCH_COST = 0.25;
/** In the errors that a model of points finds. */
const UNRESOLVED = 7;
const LEAST_BLUR = { ofExtent: 0.03, ofSpacing: 0.25 };

const scaleIn = ({ extent, gap }: SensorProfile = {}): Scale | undefined =>
  (extent ?? gap) === undefined
    ? undefined
    : { extent: extent ?? 2 * (gap ?? 0), gap: gap ?? (extent ?? 0) / 2 };

function* cloudsOf(plots: Plot[], period: number, scale: Scale): Generator<void, Cloud[]> {
  const blobs = yield* blobsOf(scansOf(plots, period), period, scale);
  return blobs.flatMap((scan) => scan.map(cloudOf).sort((a, b) => a.t - b.t));
}

const pointsOf = (clouds: Cloud[]): Plot[] =>
  clouds.flatMap(({ points }) => points).sort((a, b) => a.t - b.t);

export function* studyExtent(
  plots: Plot[],
  period: number,
  prior: Prior,
  inUse: Findings | undefined,
  study: Study,
): Generator<void, Studied> {
  const told = { ...prior.declared, ...prior.stated };
  // A detector that gives sizes or scores has found whole objects already.
  const isWhole = plots.some(({ report }) => (report.length ?? report.confidence) !== undefined);
  if (
    told.points === 1 ||
    (isWhole && told.points === undefined) ||
    !["position", "polar"].includes(told.kind ?? "")
  )
    return yield* study(plots, inUse);
  const before = scaleIn(inUse?.sensor);
  const some = movingAmong(before ? plots.slice(-MOST_POINTS) : plots.slice(0, MOST_POINTS));
  const isTooSoon = looksOf(some, period) < LEAST_LOOKS;
  const scale =
    scaleIn(told) ?? (isTooSoon ? before : steadied(before, yield* proposeScale(some, period)));
  if (scale === undefined) return yield* study(plots, inUse);

  const clouds = yield* cloudsOf(some, period, scale);
  const points = pointsOf(clouds);
  const isTold = (told.points ?? scaleIn(told)) !== undefined;
  if (!isTold && !before && some.length - clouds.length < LEAST_JOINED)
    return yield* study(plots, inUse);
  const unjoined = { points: undefined, minPoints: undefined, extent: undefined, gap: undefined };
  const ofCentres = before && inUse && { ...inUse, sensor: { ...inUse.sensor, ...unjoined } };
  const found: Studied =
    clouds.length > 0
      ? yield* study(clouds, ofCentres)
      : { sensor: { period }, motion: {}, ...ofCentres, chains: [] };
  const counts = countsOf(clouds, found.chains, scale, inUse?.sensor);
  const asClouds = {
    ...found,
    clouds,
    sensor: {
      ...found.sensor,
      ...scale,
      ...counts,
      sigma: sigmaOf(found, period) ?? roughSigma(some, scale),
    },
  };
  // A model of points would make a track of each point of a wall.
  const isMostlyScenery = 2 * points.length < some.length;
  if (
    isTold ||
    isTooSoon ||
    isMostlyScenery ||
    isRaster(scansOf(some, period)) ||
    (before && found.model === undefined)
  )
    return asClouds;

  const asPoints = yield* study(plots, before ? undefined : inUse);
  const { position, range = position } = asPoints.model?.sensor.sigma ?? {};
  // Point targets that stayed so close together could not be told apart.
  if (
    found.chains.length > 0 &&
    scale.extent < UNRESOLVED * (range ?? 0) &&
    points.length > 2 * clouds.length
  )
    return asClouds;
  const part = excerpt(points, period, before === undefined);
  if (found.model === undefined) return asPoints;
  const gain = yield* gainOfClouds(part, scale, found.model, asPoints.model, prior);
  const margin = marginOver(part) + (inUse ? SWITCH_COST * part.length : 0);
  return gain > (before ? -margin : margin) ? asClouds : asPoints;
}

/** A scale in use stands unless the plots show a far finer one. If it is too fine, it will lose to points. */
function steadied(before: Scale | undefined, shown: Scale | undefined): Scale | undefined {
  const isNear = before && shown && 4 * shown.gap > before.gap;
  return isNear ? before : (shown ?? before);
}

function* gainOfClouds(
  plots: Plot[],
  scale: Scale,
  ofClouds: Model,
  ofPoints: Model | undefined,
  { origin }: Prior,
): Generator<void, number> {
  const { period } = ofClouds.sensor;
  const clouds = yield* cloudsOf(plots, period, scale);
  const { score, chains } = yield* new Trials(clouds, origin).run(blurred(ofClouds, plots, scale));
  // Points are foreseen only once their tracks have formed, so the clouds' first looks must not count either.
  const share = Math.max(1 - (LEAST_LOOKS - 2) / looksOf(plots, period), 0);
  const rival = ofPoints && (yield* new Trials(plots, origin).run(blurred(ofPoints, plots, scale)));
  return (
    Math.max(score, 0) +
    share * scoreOfPoints(clouds, chains, period) -
    Math.max(rival?.score ?? 0, 0)
  );
}

/** Points on a sensor's own grid recur exactly, which a model with no error would take for perfect foresight. */
function blurred({ sensor, motion }: Model, plots: Plot[], { extent }: Scale): Model {
  const spacing = spacingOf(scansOf(plots, sensor.period), 0.5) || extent;
  const least = Math.min(LEAST_BLUR.ofExtent * extent, LEAST_BLUR.ofSpacing * spacing);
  const sigma = atLeast(sensor.sigma ?? {}, { position: least, range: least });
  return { sensor: { ...sensor, sigma }, motion };
}

/** The centre of a few points wanders over its target, so where there are point targets too, those show the sensor's errors. */
function sigmaOf({ sensor, chains }: Studied, period: number): SensorProfile["sigma"] {
  const compact = chains.filter(
    (chain) => median(chain.map((cloud) => (cloud as Cloud).points.length)) === 1,
  );
  const isTelling = 2 * compact.flat().length > chains.flat().length;
  return isTelling ? { ...sensor.sigma, ...noiseOf(compact, period) } : sensor.sigma;
}

/** Until a target has been seen, the errors are only known to be less than the gap. */
function roughSigma(plots: Plot[], { gap }: Scale): SensorProfile["sigma"] {
  const error = gap / 4;
  if (!isSighted(plots[0])) return { position: error };
  return {
    range: error,
    azimuth: Math.min(error / median(plots.map(({ range }) => range)) / RADIANS, 45),
  };
}

function countsOf(
  clouds: Cloud[],
  chains: Chain[],
  { extent }: Scale,
  inUse?: SensorProfile,
): SensorProfile {
  // What stands still may be a post or a piece of a wall.
  const travelling = chains.filter((chain) =>
    chain.some((plot) => distance(plot, chain[0]) > 2 * extent),
  );
  const lasting = new Set(chains.flat());
  const countOf = (cloud: Plot): number => (cloud as Cloud).points.length;
  const real = (travelling.length > 0 ? travelling : chains).flat().map(countOf);
  const spurious = clouds.filter((cloud) => !lasting.has(cloud)).map(countOf);
  if (real.length === 0 || (inUse?.points && travelling.length === 0))
    return { points: inUse?.points ?? 2, minPoints: inUse?.minPoints };
  const byPoint = real.flatMap((count) => Array<number>(count).fill(count));
  return {
    points: Math.max(sum(real) / real.length, LEAST_POINTS),
    minPoints: Math.min(quantile(byPoint, FEW), quantile(spurious, 1 - FEW) + 1 || 1),
  };
}

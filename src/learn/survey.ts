// Studies each sensor alone, and then places them all in one picture.

import { mixedSpaces, overlaid, sensorIn } from "../intake/parse-profile.js";
import { kindOf } from "../intake/report-form.js";
import { CAMERA_SENSOR } from "../model/box.js";
import { Plane } from "../model/geodesy.js";
import {
  kindIn,
  type LatLon,
  type Profile,
  type SensorKind,
  type SensorProfile,
} from "../model/profile.js";
import type { Report } from "../model/report.js";
import { groupBy } from "../util/group-by.js";
import { clamp, median } from "../util/statistics.js";
import { fitAlone, fitBearings } from "./bearings.js";
import { looksOf } from "./detection.js";
import type { Studied } from "./findings.js";
import type { Lessons } from "./lessons.js";
import { scatterOf } from "./motion.js";
import { periodOfTimes } from "./period.js";
import { isSighted, type Place, type Plot, thin, toPlots } from "./plots.js";
import { SETTLED_REPORTS, type SensorSample } from "./sample.js";
import { studySensor } from "./sensor.js";
import { findShift, type Picture } from "./sites.js";

/** Per bearing, as a log-likelihood ratio. */
const MIN_EVIDENCE = 0.25;
/** A false line that happens to pass near an object cannot be told from a true one. */
const LEAST_FALSE_SHARE = 0.1;

export interface Surveyed extends Studied {
  name: string;
  /** One for each target in a look, and then all that the sensor sent. */
  plots: Plot[];
  points: Plot[];
  declared?: SensorProfile;
  /** False for a sensor that measures from a site which is not known. */
  isPlaced: boolean;
  isMounted: boolean;
  /** The least error of position that the other sensors allow it. */
  floor?: number;
}

type Note = (message: string) => void;

/** Empty scans and stray rows say nothing of a sensor's kind. */
function commonestKind(reports: Report[]): SensorKind {
  const seen = reports.filter(
    ({ x, lat, azimuth, left }) => (x ?? lat ?? azimuth ?? left) !== undefined,
  );
  const kinds = [...groupBy(seen, kindOf)].sort(([, a], [, b]) => b.length - a.length);
  return kinds[0]?.[0] ?? "position";
}

/** A camera's errors are angles, which its plots do not show. A mounted one's reports say how high it is. */
function asCamera(sensor: SensorProfile, isMounted: boolean): SensorProfile {
  const { azimuth, elevation } = { ...CAMERA_SENSOR.sigma, ...sensor.sigma };
  const altitude = isMounted ? 1 : sensor.altitude;
  return { camera: sensor.camera, altitude, sigma: { azimuth, elevation } };
}

function* studyAlone(
  name: string,
  { reports, declared: told }: SensorSample,
  { stated: profile, origin, lessons }: Setting,
): Generator<void, Surveyed> {
  const { mount = told?.mount, ...stated } = sensorIn(profile, name) ?? {};
  const declared = told && { ...told, mount: undefined };
  // A mounted sensor's reports come levelled, and its sector does not stay where it is stated.
  if (mount !== undefined) stated.coverage = { ...stated.coverage, azimuth: undefined };
  const kind = kindIn(overlaid(declared, stated)) ?? commonestKind(reports);
  if (kind === "camera")
    Object.assign(stated, asCamera(overlaid(declared, stated), mount !== undefined));
  const known = overlaid(declared, stated, { kind });
  const plots = yield* toPlots(reports, known, origin);
  yield;
  const learnt = sensorIn(lessons.profile, name);
  // An earlier release kept only the profile.
  const lesson =
    lessons.sensors?.[name] ?? (learnt && { sensor: learnt, motion: lessons.profile.motion ?? {} });
  const inUse = lesson?.sensor.kind === kind ? lesson : undefined;
  const findings: Studied =
    kind === "bearing" || plots.length === 0
      ? {
          sensor: {
            ...inUse?.sensor,
            period: stated.period ?? periodOfTimes(plots) ?? inUse?.sensor.period,
          },
          motion: {},
          chains: [],
        }
      : yield* studySensor(
          plots,
          {
            stated,
            declared: { ...declared, kind },
            motion: profile.motion,
            origin,
          },
          inUse,
        );
  const needsSite = plots.some(
    (plot) =>
      (kind === "bearing" || isSighted(plot)) &&
      (plot.report.sensorX ?? plot.report.sensorLat) === undefined,
  );
  const isPlaced =
    !needsSite || known.position !== undefined || sensorIn(profile, name) !== undefined;
  return {
    ...findings,
    sensor: {
      ...findings.sensor,
      kind,
      position: learnt?.position,
      clockOffset: learnt?.clockOffset,
    },
    floor: lessons.sensors?.[name]?.floor,
    name,
    plots: findings.clouds ?? plots,
    points: plots,
    declared,
    isPlaced,
    isMounted: mount !== undefined,
  };
}

export interface Setting {
  stated: Profile;
  origin?: LatLon;
  /** What was known before. */
  lessons: Lessons;
  note: Note;
}

export function* surveySensors(
  samples: Map<string, SensorSample>,
  setting: Setting,
): Generator<void, Surveyed[]> {
  const { origin, note } = setting;
  const sensors: Surveyed[] = [];
  for (const [name, sample] of samples) {
    const { kind } = overlaid(sample.declared, sensorIn(setting.stated, name));
    if (kind !== "pose") sensors.push(yield* studyAlone(name, sample, setting));
  }
  const isBearing = ({ sensor }: Surveyed): boolean => sensor.kind === "bearing";
  const others = sensors.filter((sensor) => !isBearing(sensor));
  const [image, metric] = [true, false].map((isImage) =>
    sensors.find(({ sensor, plots }) => plots.length > 0 && (sensor.kind === "box") === isImage),
  );
  if (image && metric) throw mixedSpaces(image.name, metric.name);
  const pictures = picturesOf(others);
  for (const radar of others.filter(({ isPlaced }) => !isPlaced)) {
    placeRadar(
      radar,
      pictures,
      origin,
      Object.hasOwn(setting.lessons.reports, radar.name) ? () => {} : note,
    );
    pictures.push(...picturesOf([radar]));
    yield;
  }
  const sites = others.flatMap(({ plots, isPlaced }) => (isPlaced && plots[0]?.site) || []);
  for (const finder of sensors.filter(isBearing)) {
    const isKnown = setting.lessons.reports[finder.name] > finder.plots.length;
    if (isKnown && finder.plots.length < SETTLED_REPORTS) {
      finder.isPlaced ||= finder.sensor.position !== undefined;
      continue;
    }
    if (pictures.length > 0) fitFinder(finder, pictures[0], sites, origin);
    else if (finder.isPlaced) fitLoneFinder(finder);
    yield;
    if (finder.isPlaced) continue;
    note(
      `sensor "${finder.name}" is left out, since bearings do not tell where it stands: ` +
        'to use its reports, add it to the profile with "kind": "bearing" and its "position"',
    );
  }
  return sensors;
}

/** The fullest first. */
function picturesOf(sensors: Surveyed[]): Picture[] {
  return sensors
    .filter(
      ({ isPlaced, chains, sensor }) => isPlaced && chains.length > 0 && sensor.kind !== "group",
    )
    .sort((a, b) => b.plots.length - a.plots.length)
    .map(({ plots, chains, sensor, motion }) => {
      const { period = 1, pd = 1, clutterPerScan = 0 } = sensor;
      const objects = (plots.length / looksOf(plots, period) - clutterPerScan) / pd;
      const scatter = median(chains.map(([plot]) => scatterOf(plot, sensor.sigma ?? {})));
      return {
        plots,
        period,
        pd,
        objects,
        blur: 3 * scatter + ((motion.maxSpeed ?? 0) * period) / 2,
      };
    });
}

function placeRadar(
  radar: Surveyed,
  pictures: Picture[],
  origin: LatLon | undefined,
  note: Note,
): void {
  const real = radar.chains.flat();
  const scatter = median(thin(real, 200).map((plot) => scatterOf(plot, radar.sensor.sigma ?? {})));
  for (const picture of real.length > 0 ? pictures : []) {
    const shift = findShift(real, picture, 3 * scatter + picture.blur);
    if (shift === undefined) continue;
    settle(radar, shift, origin);
    return;
  }
  const { position } = radar.sensor;
  if (position !== undefined) {
    const place = Array.isArray(position)
      ? { x: position[0], y: position[1] }
      : new Plane(origin ?? position).project(position.lat, position.lon);
    settle(radar, place, origin);
    return;
  }
  // The first sensor of all may stand at x = y = 0 as well as anywhere.
  radar.isPlaced = pictures.length === 0;
  // A feed's reader has said as much of its own radars.
  if (radar.isPlaced && radar.declared !== undefined) return;
  note(
    `sensor "${radar.name}": the recording does not tell where it stands, so x and y are measured ` +
      'from it; give its "position" in the profile' +
      (radar.isPlaced ? " to have latitudes and longitudes" : ", or its tracks will be misplaced"),
  );
}

function fitFinder(finder: Surveyed, picture: Picture, sites: Place[], origin?: LatLon): void {
  const { plots, sensor } = finder;
  if (sensor.period === undefined) return;
  const distinct = groupBy([{ x: 0, y: 0 }, ...sites], ({ x, y }) => `${x} ${y}`);
  // A sensor with no site of its own often shares a mast with another.
  for (const site of finder.isPlaced
    ? [undefined]
    : [...distinct.values()].map(([first]) => first)) {
    const fit = fitBearings(plots, picture, site);
    if (fit === undefined || fit.evidence < MIN_EVIDENCE) continue;
    const perLook = plots.length / looksOf(plots, sensor.period);
    sensor.sigma = { azimuth: fit.sigma };
    // A bearing on an object that the picture missed looks false.
    const trueShare = Math.min(1, fit.trueShare / picture.pd);
    sensor.pd = clamp((trueShare * perLook) / picture.objects, 0.05, 0.99);
    sensor.clutterPerScan = Math.max(
      LEAST_FALSE_SHARE * perLook,
      perLook - sensor.pd * picture.objects,
    );
    if (site !== undefined) settle(finder, site, origin);
    return;
  }
}

function fitLoneFinder({ plots, sensor }: Surveyed): void {
  const { period } = sensor;
  const fit = period === undefined ? undefined : fitAlone(plots, period);
  if (period === undefined || fit === undefined || fit.evidence < MIN_EVIDENCE) return;
  sensor.sigma = { azimuth: fit.sigma };
  sensor.clutterPerScan = ((1 - fit.trueShare) * plots.length) / looksOf(plots, period);
}

/** Moves a sensor, whose plots were laid out from x = y = 0, to its site. */
function settle(surveyed: Surveyed, site: Place, origin?: LatLon): void {
  surveyed.isPlaced = true;
  surveyed.sensor.position = origin
    ? new Plane(origin).unproject(site.x, site.y)
    : [site.x, site.y];
  for (const plot of surveyed.plots) {
    plot.x += site.x;
    plot.y += site.y;
    plot.site = site;
  }
}

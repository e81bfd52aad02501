import { refuse, shown } from "../../assign/checks.js";
import { InputError } from "../../util/errors.js";
import { Registration } from "./registration.js";
import type { Mapping, Scene } from "./scene.js";
import type { Gaussian, PathTransform } from "./types.js";
import { checkKeys, type Fields, fieldsOf, gaussianOf, numberIn } from "./values.js";

/** The gate compares each mapping of a track by a path with every other. */
const MAX_MAPPINGS = 10_000;
const RADAR_KEYS = ["version", "description", "gamma", "ionosphere", "site", "priors", "tracks"];

export interface Parsed {
  scene: Scene;
  /** For tracks in radar coordinates. */
  registration?: Registration;
}

/** Checks a problem of either form, and brings it to the ground, by a fitted ionosphere if given. */
export function parseProblem(
  problem: unknown,
  transform?: PathTransform,
  fitted?: Gaussian,
): Parsed {
  const fields = fieldsOf(problem, "the problem", "an object with gamma and tracks");
  const { version = 1, gamma, tracks } = fields;
  if (version !== 1) refuse("version", "1, the newest that this release reads", version);
  if (typeof gamma !== "number" || !(gamma > 0 && gamma < Infinity)) {
    refuse("gamma", "a positive number, the volume of the state space per target", gamma);
  }
  if (!Array.isArray(tracks)) refuse("tracks", "an array", tracks);
  const isRadar = fields.ionosphere !== undefined || transform !== undefined;
  if (isRadar) checkKeys(fields, "the problem", RADAR_KEYS);
  const registration = isRadar ? new Registration(fields, transform, fitted) : undefined;

  const scene: Scene = {
    logGamma: Math.log(gamma),
    dimension: 0,
    ids: [],
    mappings: [],
    likeliest: [],
  };
  const placeOf = new Map<string, number>();
  for (const [at, value] of tracks.entries()) {
    const track = fieldsOf(value, `tracks[${at}]`, "an object");
    const id = idOf(track.id, `tracks[${at}].id`);
    const place = `track ${shown(id)}`;
    if (placeOf.has(id)) {
      throw new InputError(`${place} is given twice: tracks[${placeOf.get(id)}] and tracks[${at}]`);
    }
    placeOf.set(id, at);
    addTrack(scene, id, registration?.pathsOf(track, place) ?? givenPaths(track, place), place);
  }
  return { scene, registration };
}

function idOf(id: unknown, name: string): string {
  if (typeof id === "string" && id !== "") return id;
  // A longer number has been rounded, and would come back as another.
  if (typeof id === "number" && Math.abs(id) <= Number.MAX_SAFE_INTEGER) return String(id);
  return refuse(name, "text, or a number of at most 15 digits", id);
}

function givenPaths(track: Fields, place: string): Fields {
  if (track.paths === undefined && track.mean !== undefined) {
    throw new InputError(`${place} is in radar coordinates, so the problem needs an ionosphere`);
  }
  return fieldsOf(track.paths, `${place}: paths`, "an object of paths by name");
}

function addTrack(scene: Scene, id: string, paths: Fields, trackPlace: string): void {
  const track = scene.ids.push(id) - 1;
  const mappings: Mapping[] = [];
  for (const [path, value] of Object.entries(paths)) {
    const place = `${trackPlace}, path ${shown(path)}`;
    const fields = fieldsOf(value, place, "an object with prior, mean and cov");
    const prior = numberIn(fields.prior, `${place}: prior`, 0, 1);
    const { mean, cov } = gaussianOf(fields, place, { dimension: scene.dimension || undefined });
    scene.dimension = mean.length;
    if (prior === 0) continue;
    mappings.push({
      track,
      path,
      logPrior: Math.log(prior),
      mean: Float64Array.from(mean),
      cov: Float64Array.from(cov.flat()),
    });
    if (scene.mappings.length + mappings.length > MAX_MAPPINGS) {
      throw new InputError(
        `the tracks have more than ${MAX_MAPPINGS} paths between them, which is the limit`,
      );
    }
  }
  if (mappings.length === 0) throw new InputError(`${trackPlace} has no path with a prior above 0`);
  scene.mappings.push(...mappings.sort((a, b) => b.logPrior - a.logPrior));
  scene.likeliest.push(mappings[0]);
}

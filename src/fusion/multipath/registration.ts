// Coordinate registration: equations 2 to 6 of the paper.
import { Matrix } from "ml-matrix";
import { shown } from "../../assign/checks.js";
import { InputError } from "../../model/errors.js";
import { checkLayers, checkRadarState, MirrorModel, parseSite } from "./mirror.js";
import type { Gaussian, GroundTrack, PathTransform } from "./types.js";
import { checkKeys, type Fields, fieldsOf, gaussianOf, numberIn, vectorOf } from "./values.js";

/** The step of a difference, in standard deviations, unless rounding needs a longer one. */
const STEP_SIGMAS = 1e-3;
const LEAST_RELATIVE_STEP = 1e-8;

type Priors = [path: string, prior: number][];

/** Maps tracks in radar coordinates to the ground. */
export class Registration {
  private readonly transform: PathTransform;
  private readonly ionosphere: Gaussian;
  private readonly priors: Priors;
  private dimension: number | undefined;

  constructor(problem: Fields, transform?: PathTransform) {
    const ionosphere = fieldsOf(problem.ionosphere, "ionosphere", "an object with mean and cov");
    this.ionosphere = gaussianOf(ionosphere, "ionosphere", { mayBeExact: true });
    if (transform === undefined) checkLayers(this.ionosphere.mean);
    else if (problem.site !== undefined) {
      throw new InputError("site is for the mirror model; leave it out with a transform");
    }
    this.transform = transform ?? new MirrorModel(parseSite(problem.site));
    const { paths } = this.transform;
    this.priors =
      this.priorsOf(problem.priors, "priors") ?? paths.map((path) => [path, 1 / paths.length]);
  }

  /** The track as each path that can give it puts it on the ground. */
  pathsOf(track: Fields, place: string): GroundTrack["paths"] {
    checkKeys(track, place, ["id", "mean", "cov", "priors"]);
    const state = gaussianOf(track, place, { dimension: this.dimension });
    this.dimension = state.mean.length;
    if (this.transform instanceof MirrorModel) checkRadarState(state.mean, place);
    const priors = this.priorsOf(track.priors, place) ?? this.priors;
    const paths = priors.flatMap(([path, prior]) => {
      const ground = this.toGround(path, state, `${place}, path ${shown(path)}`);
      return ground === null ? [] : [[path, { prior, ...ground }] as const];
    });
    if (paths.length === 0 && priors.length > 0) {
      const names = priors.map(([path]) => path).join(", ");
      throw new InputError(`${place}: none of the paths ${names} gives [${state.mean.join(", ")}]`);
    }
    return Object.fromEntries(paths);
  }

  private priorsOf(value: unknown, place: string): Priors | undefined {
    if (value === undefined) return undefined;
    const name = place === "priors" ? place : `${place}: priors`;
    const fields = fieldsOf(value, name, "an object of probabilities by path");
    checkKeys(fields, name, this.transform.paths);
    return Object.entries(fields).flatMap(([path, given]): Priors => {
      const prior = numberIn(given, `${place}, path ${shown(path)}: prior`, 0, 1);
      return prior > 0 ? [[path, prior]] : [];
    });
  }

  private toGround(path: string, state: Gaussian, place: string): Gaussian | null {
    const { transform, ionosphere } = this;
    const name = `${place}: the transform's result`;
    const first = transform.toGround(path, [...state.mean], [...ionosphere.mean]);
    if (first === null) return null;
    const mean = vectorOf(first, name);
    const at = (s: number[], w: number[]): number[] | null => {
      const ground = transform.toGround(path, [...s], [...w]);
      return ground === null ? null : vectorOf(ground, name, mean.length);
    };
    const ofTrack = carry(state, mean, (s) => at(s, ionosphere.mean));
    const ofIonosphere = carry(ionosphere, mean, (w) => at(state.mean, w));
    return { mean, cov: ofTrack.map((row, i) => row.map((part, j) => part + ofIonosphere[i][j])) };
  }
}

/** J P Jᵀ, for the Jacobian J of a function whose value at the mean is `centre`. */
function carry(
  { mean, cov }: Gaussian,
  centre: number[],
  f: (point: number[]) => number[] | null,
): number[][] {
  const slopes = mean.map((value, axis) => {
    const sigma = Math.sqrt(cov[axis][axis]);
    if (sigma === 0) return centre.map(() => 0);
    const step = Math.max(STEP_SIGMAS * sigma, LEAST_RELATIVE_STEP * Math.abs(value));
    const above = f(mean.with(axis, value + step));
    const below = f(mean.with(axis, value - step));
    // At the edge of a path's cover, the difference is taken on the side that there is.
    const span = above && below ? 2 * step : step;
    return centre.map((_, i) => ((above ?? centre)[i] - (below ?? centre)[i]) / span);
  });
  const transposed = new Matrix(slopes);
  return transposed.transpose().mmul(new Matrix(cov)).mmul(transposed).to2DArray();
}

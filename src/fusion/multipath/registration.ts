// Coordinate registration: equations 2 to 6 of the paper.
import { Matrix } from "ml-matrix";
import { shown } from "../../assign/checks.js";
import { InputError } from "../../util/errors.js";
import { fitIonosphere, type Linearised } from "./ionosphere.js";
import { checkLayers, checkRadarState, MirrorModel, parseSite } from "./mirror.js";
import type { TargetHypothesis } from "./scene.js";
import type { Gaussian, GroundTrack, PathTransform } from "./types.js";
import { checkKeys, type Fields, fieldsOf, gaussianOf, numberIn, vectorOf } from "./values.js";

/** The step of a difference, in standard deviations, unless rounding needs a longer one. */
const STEP_SIGMAS = 1e-3;
const LEAST_RELATIVE_STEP = 1e-8;

type Priors = [path: string, prior: number][];

/** Maps tracks in radar coordinates to the ground. */
export class Registration {
  private readonly transform: PathTransform;
  /** As the problem states it, and as tracks are now mapped by it. */
  private readonly stated: Gaussian;
  private readonly ionosphere: Gaussian;
  /** In the order in which they were mapped. */
  private readonly tracks: { state: Gaussian; place: string }[] = [];
  private readonly priors: Priors;
  private dimension: number | undefined;

  constructor(problem: Fields, transform?: PathTransform, fitted?: Gaussian) {
    const ionosphere = fieldsOf(problem.ionosphere, "ionosphere", "an object with mean and cov");
    this.stated = gaussianOf(ionosphere, "ionosphere", { mayBeExact: true });
    this.ionosphere = fitted ?? this.stated;
    if (transform === undefined) checkLayers(this.stated.mean);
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
    const mappedBy = (ionosphere: Gaussian) =>
      priors.flatMap(([path, prior]) => {
        const ground = this.toGround(path, state, ionosphere, place);
        if (ground === null) return [];
        const cov = carried(ground.slopes, ionosphere.cov).add(ground.cov).to2DArray();
        return [[path, { prior, mean: ground.mean, cov }] as const];
      });
    // A fit may move the edge of the cover past a track, which must not be lost for that.
    const mapped = mappedBy(this.ionosphere);
    const paths = mapped.length > 0 ? mapped : mappedBy(this.stated);
    if (paths.length === 0 && priors.length > 0) {
      const names = priors.map(([path]) => path).join(", ");
      throw new InputError(`${place}: none of the paths ${names} gives [${state.mean.join(", ")}]`);
    }
    this.tracks.push({ state, place });
    return Object.fromEntries(paths);
  }

  /** The stated ionosphere, updated by the finding that these tracks are these targets. */
  fit(targets: TargetHypothesis[]): Gaussian {
    const linearised = targets.map(({ members }) =>
      members.flatMap(({ track, path }) => {
        const { state, place } = this.tracks[track];
        return this.toGround(path, state, this.ionosphere, place) ?? [];
      }),
    );
    return fitIonosphere(this.stated, this.ionosphere.mean, linearised);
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

  private toGround(
    path: string,
    state: Gaussian,
    ionosphere: Gaussian,
    place: string,
  ): Linearised | null {
    const { transform } = this;
    const name = `${place}, path ${shown(path)}: the transform's result`;
    const first = transform.toGround(path, [...state.mean], [...ionosphere.mean]);
    if (first === null) return null;
    const mean = vectorOf(first, name);
    const at = (s: number[], w: number[]): number[] | null => {
      const ground = transform.toGround(path, [...s], [...w]);
      return ground === null ? null : vectorOf(ground, name, mean.length);
    };
    const byTrack = jacobian(state, mean, (s) => at(s, ionosphere.mean));
    const slopes = jacobian(ionosphere, mean, (w) => at(state.mean, w));
    return { mean, cov: carried(byTrack, state.cov), slopes };
  }
}

const carried = (J: Matrix, cov: number[][]): Matrix => J.mmul(new Matrix(cov)).mmul(J.transpose());

/** Of a function whose value at the mean is `centre`. */
function jacobian(
  { mean, cov }: Gaussian,
  centre: number[],
  f: (point: number[]) => number[] | null,
): Matrix {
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
  return new Matrix(slopes).transpose();
}

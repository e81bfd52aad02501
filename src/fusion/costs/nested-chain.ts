import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { sum } from "../../util/statistics.js";
import { logVolume } from "../fuser.js";
import { type FullEstimate, type GatedChain, wrapped } from "./chain.js";
import { crossCovariance } from "./correlated-chain.js";
import { FullChain } from "./full-chain.js";

/** The Gaussian density of the difference between two estimates. */
interface Step {
  distance: number;
  logVolume: number;
}

interface Version {
  estimate: FullEstimate;
  logVolume: number;
  /** To vaguer versions. */
  steps: Map<Version, Step>;
}

/**
 * `CorrelatedChain` for full covariances. Each of a source's estimates holds the measurements of the
 * vaguer ones, so in order of precision the steps between them are independent.
 */
export class NestedChain implements GatedChain<FullEstimate> {
  readonly distances: Float64Array;
  readonly logVolumes: Float64Array;
  private readonly independent: FullChain;
  private readonly versions = new Map<FullEstimate, Version>();
  private readonly stack: Version[] = [];

  constructor(
    private readonly periods: number[],
    length: number,
  ) {
    this.distances = new Float64Array(length);
    this.logVolumes = new Float64Array(length);
    this.independent = new FullChain(periods, 2);
  }

  /** Correlation only narrows the gate, so the quick test for independent estimates comes first. */
  gates(a: FullEstimate, b: FullEstimate, gate: number): boolean {
    if (!this.independent.gates(a, b, gate)) return false;
    this.extend(0, a);
    this.extend(1, b);
    return this.distances[1] < gate;
  }

  extend(depth: number, estimate: FullEstimate): void {
    this.stack[depth] = this.versionOf(estimate);
    const ordered = this.stack.slice(0, depth + 1).sort(byPrecision);
    const steps = ordered.slice(1).map((vague, at) => this.step(ordered[at], vague));
    this.distances[depth] = sum(steps.map((step) => step.distance));
    this.logVolumes[depth] = sum(steps.map((step) => step.logVolume));
  }

  private versionOf(estimate: FullEstimate): Version {
    const version = this.versions.get(estimate) ?? {
      estimate,
      logVolume: logVolume(estimate.covariance, this.periods.length),
      steps: new Map(),
    };
    this.versions.set(estimate, version);
    return version;
  }

  private step(sharp: Version, vague: Version): Step {
    const step = sharp.steps.get(vague) ?? stepBetween(sharp, vague.estimate, this.periods);
    sharp.steps.set(vague, step);
    return step;
  }
}

/** Ties are broken by the states, so that a tuple's cost does not depend on its order. */
function byPrecision(a: Version, b: Version): number {
  const differences = a.estimate.mean.map((value, i) => value - b.estimate.mean[i]);
  return a.logVolume - b.logVolume || (differences.find(Boolean) ?? 0);
}

/** Applies equation 3 along the axes on which both covariances are diagonal. */
function stepBetween(sharp: Version, vague: FullEstimate, periods: number[]): Step {
  const square = ({ covariance }: FullEstimate): Matrix =>
    Matrix.from1DArray(periods.length, periods.length, covariance);
  const whiten = inverse(new CholeskyDecomposition(square(sharp.estimate)).lowerTriangularMatrix);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    whiten.mmul(square(vague)).mmul(whiten.transpose()),
    { assumeSymmetric: true },
  );
  const miss = periods.map((period, i) => wrapped(vague.mean[i] - sharp.estimate.mean[i], period));
  const along = eigenvectorMatrix.transpose().mmul(whiten.mmul(Matrix.columnVector(miss)));
  const variances = realEigenvalues
    .map(Math.abs)
    .map((ratio) => 1 + ratio - 2 * crossCovariance(1, ratio));
  return {
    distance: sum(variances.map((variance, i) => along.get(i, 0) ** 2 / variance)),
    logVolume: sharp.logVolume + sum(variances.map(Math.log)),
  };
}

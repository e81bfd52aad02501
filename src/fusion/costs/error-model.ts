import { logVolume } from "../fuser.js";
import type { Estimate, FullEstimate, GatedChain } from "./chain.js";
import { CorrelatedChain } from "./correlated-chain.js";
import { DiagonalChain } from "./diagonal-chain.js";
import { FullChain } from "./full-chain.js";
import { NestedChain } from "./nested-chain.js";

type ChainClass<Made> = new (periods: number[], length: number) => Made;

/** The algebra for one form of covariance. */
export interface ErrorModel<Item extends Estimate> {
  OneSource: ChainClass<GatedChain<Item>>;
  ManySources: ChainClass<GatedChain<Item> & { fuse(estimates: Item[]): Item }>;
  /** The determinant of the first's covariance over that of the second's. */
  volumeRatio(a: Item, b: Item): number;
}

export const DIAGONAL: ErrorModel<Estimate> = {
  OneSource: CorrelatedChain,
  ManySources: DiagonalChain,
  volumeRatio: (a, b) =>
    a.variance.reduce((product, each, i) => product * (each / b.variance[i]), 1),
};

export const FULL: ErrorModel<FullEstimate> = {
  OneSource: NestedChain,
  ManySources: FullChain,
  volumeRatio: (a, b) =>
    Math.exp(logVolume(a.covariance, a.mean.length) - logVolume(b.covariance, b.mean.length)),
};

import type { SensorProfile } from "../model/profile.js";
import type { ShownMotion } from "./motion.js";
import type { Chain, Plot } from "./plots.js";
import type { Model } from "./trial.js";

/** A key that is missing is one that the plots did not tell. */
export interface Findings {
  sensor: SensorProfile;
  motion: ShownMotion;
}

export interface Studied extends Findings {
  chains: Chain[];
  /** Whether no model foresees its plots better than chance. */
  isAllClutter?: boolean;
  /** The model that won, if there was a contest. */
  model?: Model;
  /** Where its targets give several points each, the plots that the chains are made of. */
  clouds?: Plot[];
}

import { PlainDetection } from "./detection.js";
import type { Declaration } from "./model.js";
import { Points } from "./points.js";

/** A contact: a place, perhaps with a height and a velocity. The other sensors say how they differ from it. */
export const position: Declaration = (tables) => ({
  geometry: new Points(tables),
  detection: new PlainDetection(tables),
  grain: "sigmaPosition",
  fixesPlace: true,
  crossings: undefined,
  sizer: undefined,
  framing: undefined,
  showsOffsets: true,
  errorsPersist: false,
  scatterShowsError: true,
  seesWeather: false,
  scoresWhatShows: false,
  countsTargets: false,
});

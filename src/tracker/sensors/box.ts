import { StateName } from "../generated/layouts.js";
import { Image } from "./image.js";
import type { Declaration } from "./model.js";
import { Points } from "./points.js";
import { position } from "./position.js";

/** A detector's box in an image. However steady it is, it jumps as soon as something passes in front. */
export const box: Declaration = (tables) => ({
  ...position(tables),
  geometry: new Points(tables, { state: StateName.Box }),
  framing: new Image(tables),
  scoresWhatShows: true,
  scatterShowsError: false,
});

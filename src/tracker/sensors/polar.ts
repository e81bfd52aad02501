import type { Declaration } from "./model.js";
import { Points } from "./points.js";
import { position } from "./position.js";

/** A radar's plot. It is measured from the site, even if it comes with an x and a y too. */
export const polar: Declaration = (tables) => ({
  ...position(tables),
  geometry: new Points(tables, { prefersSight: true }),
  grain: "sigmaRange",
  seesWeather: true,
});

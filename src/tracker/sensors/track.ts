import type { Declaration } from "./model.js";
import { position } from "./position.js";

/** Another tracker's estimate, which it has smoothed. */
export const track: Declaration = (tables) => ({
  ...position(tables),
  errorsPersist: true,
  scatterShowsError: false,
});

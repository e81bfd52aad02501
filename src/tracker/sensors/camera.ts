import type { Declaration } from "./model.js";
import { position } from "./position.js";
import { Views } from "./views.js";

/** A calibrated camera's box. Its errors in range come from the ground and the target's shape, and are no offset. */
export const camera: Declaration = (tables) => {
  const views = new Views(tables);
  return {
    ...position(tables),
    geometry: views,
    sizer: views,
    scoresWhatShows: true,
    scatterShowsError: false,
    showsOffsets: false,
  };
};

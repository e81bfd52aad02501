import { PlainDetection } from "./detection.js";
import { Lines } from "./lines.js";
import type { Declaration } from "./model.js";
import { position } from "./position.js";
import { Triangulation } from "./triangulation.js";

class LineDetection extends PlainDetection {
  /** A level bearing has no range, so any lasting false line may pass for a view of what is not there. */
  override coincidence(): number {
    const { scan, parameters } = this.tables;
    const { clutterPerScan } = scan.sensor;
    return scan.hasElevations
      ? 0
      : (parameters.lineCoincidence * clutterPerScan) / (clutterPerScan + parameters.births);
  }
}

/** A direction from the sensor, perhaps with an elevation. */
export const bearing: Declaration = (tables) => ({
  ...position(tables),
  geometry: new Lines(tables),
  detection: new LineDetection(tables),
  grain: "sigmaAzimuth",
  fixesPlace: false,
  crossings: new Triangulation(tables),
});

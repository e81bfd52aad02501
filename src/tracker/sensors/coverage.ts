import { Earth, Place, setPlace } from "../models/earth.js";
import type { ReadOnlyTables } from "../tables/index.js";
import type { Reads } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** Where sensors can see. */
export class Coverage {
  private readonly earth: Earth;
  private readonly site = new Float64Array(2);
  private readonly offset = new Float64Array(Place.Width);

  constructor(tables: ReadOnlyTables) {
    this.earth = new Earth(tables);
  }

  /** Whether a place on the origin's plane is within a sensor's limits. */
  includes(sensor: Reads<Sensor>, place: Float64Array): boolean {
    const { site, offset } = this;
    site[0] = sensor.siteX;
    site[1] = sensor.siteY;
    setPlace(offset, place, Place.X);
    this.earth.intoSite(site, 0, offset);
    return sensor.covers(place, Place.X, offset, Place.X);
  }
}

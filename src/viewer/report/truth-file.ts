import { type Fix, millisecondOf, readFixes } from "../../lab/score/point-file.js";
import type { Point } from "../../lab/score/points.js";
import { Plane } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";

/** A file of truth, as `score` reads it, by its instants. */
export class TruthFile {
  private constructor(private readonly instants: Map<number, Map<string, Fix>>) {}

  static async read(path: string): Promise<TruthFile> {
    const instants = new Map<number, Map<string, Fix>>();
    for await (const fix of readFixes(path)) {
      const { place, id, t } = fix;
      const fixes = instants.get(millisecondOf(t)) ?? new Map<string, Fix>();
      if (fixes.has(id)) throw new InputError(`${place}: ${quote(id)} is given twice for t = ${t}`);
      instants.set(millisecondOf(t), fixes.set(id, fix));
    }
    if (instants.size === 0) throw new InputError(`${path}: expected rows of truth, found none`);
    return new TruthFile(instants);
  }

  /** The file may measure x and y from another origin than the run's, so latitudes come first. */
  at(t: number, origin: LatLon | undefined): Point[] | undefined {
    const fixes = this.instants.get(millisecondOf(t));
    if (fixes === undefined) return undefined;
    const plane = origin && new Plane(origin);
    const points: Point[] = [];
    for (const { id, alt, earth, plane: stated } of fixes.values()) {
      const place = plane && earth ? plane.project(earth.lat, earth.lon) : stated;
      if (place === undefined) return undefined;
      points.push({ id, x: place.x, y: place.y, alt });
    }
    return points;
  }
}

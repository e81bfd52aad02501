import type { LatLon } from "../../model/profile.js";
import type { OwnShip } from "../own-ship.js";
import { KNOT } from "../units.js";
import { numberAt, positionAt, type Sentence, signedAt } from "./sentence.js";

export const NAVIGATION_TYPES = ["RMC", "GGA", "GLL", "HDT", "THS", "HDG", "HDM"];

/** Reads own ship's position and heading. */
export class Navigation {
  /** Degrees east, from whichever sentence last gave it. */
  private variation = 0;

  constructor(private readonly ships: OwnShip[]) {}

  read(sentence: Sentence, t: number): void {
    const { type, fields } = sentence;
    if (type === "RMC" && fields[2] === "A") {
      const knots = numberAt(sentence, 7);
      this.variation = signedAt(sentence, 10) ?? this.variation;
      this.setFix(t, positionAt(sentence, 3), knots && knots * KNOT, numberAt(sentence, 8));
    } else if (type === "GGA" && /^[1-9]$/.test(fields[6])) {
      this.setFix(t, positionAt(sentence, 2));
    } else if (type === "GLL" && fields[6] !== "V") {
      this.setFix(t, positionAt(sentence, 1));
    } else if (type === "HDT" || (type === "THS" && fields[2] !== "V")) {
      this.setHeading(t, numberAt(sentence, 1), true);
    } else if (type === "HDG" || type === "HDM") {
      const magnetic = numberAt(sentence, 1);
      const deviation = type === "HDG" ? (signedAt(sentence, 2) ?? 0) : 0;
      this.variation = signedAt(sentence, 4) ?? this.variation;
      if (magnetic !== undefined) this.setHeading(t, magnetic + deviation + this.variation, false);
    }
  }

  setFix(t: number, position: LatLon | undefined, speed?: number, course?: number): void {
    if (position === undefined) return;
    for (const ship of this.ships) ship.setFix(t, { ...position, speed, course });
  }

  position(t: number): LatLon | undefined {
    return this.ships[0].fix(t) ?? this.ships[1]?.fix(t);
  }

  heading(t: number): number | undefined {
    return this.ships[0].heading(t) ?? this.ships[1]?.heading(t);
  }

  private setHeading(t: number, degrees: number | undefined, isTrue: boolean): void {
    if (degrees === undefined) return;
    for (const ship of this.ships) ship.setHeading(t, degrees, isTrue);
  }
}

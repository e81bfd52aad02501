import { wrapDegrees } from "../../model/geodesy.js";
import type { Facts } from "./deltas.js";

const PARTS = ["speed", "course", "magneticCourse"] as const;
type Part = (typeof PARTS)[number];

export interface Velocity {
  speed?: number;
  course?: number;
}

export const tellsMotion = (facts: Facts): boolean =>
  PARTS.some((part) => facts[part] !== undefined);

/** An object's speed and course, each of which may come in a delta of its own. */
export class Motion {
  private readonly told: Partial<Record<Part, { value: number; t: number }>> = {};

  /** @param life Seconds between two values that may still be taken together. */
  constructor(private readonly life: number) {}

  add(t: number, facts: Facts): void {
    for (const part of PARTS) {
      const value = facts[part];
      if (value !== undefined) this.told[part] = { value, t };
    }
  }

  /** A magnetic course is unknown until the variation is known. */
  at(t: number, variation: number | undefined): Velocity {
    const [speed, course, magnetic] = PARTS.map((part) => {
      const told = this.told[part];
      return told && Math.abs(t - told.t) <= this.life ? told.value : undefined;
    });
    if (course !== undefined || magnetic === undefined || variation === undefined) {
      return { speed, course };
    }
    return { speed, course: wrapDegrees(magnetic + variation) };
  }
}

import { MAX_IDENTITIES, Recent } from "../util/recent.js";
import type { InputReport } from "./input.js";

/** Seconds for which a velocity or a vertical rate waits for a position to go with. */
const MAX_WAIT = 3;
/** Seconds for which the last altitude stands for that of an aircraft that then says it is level. */
const ALTITUDE_LIFE = 60;

interface Aircraft {
  name?: string;
  velocity?: { speed: number; course: number; t?: number };
  height?: { alt: number; t?: number };
  rate?: { climb: number; t?: number };
}

const isWithin = (seconds: number, t?: number, other?: number): boolean =>
  t === undefined || other === undefined || Math.abs(t - other) <= seconds;

/** Joins an aircraft's position, velocity and call sign, which ADS-B sends in separate messages. */
export class Squitters {
  private readonly aircraft = new Recent<string, Aircraft>(MAX_IDENTITIES);

  /** Keeps what a message says besides a position. */
  hear(key: string, { name, speed, course, alt, climb }: InputReport, t: number | undefined): void {
    const craft = this.aircraft.get(key) ?? {};
    this.aircraft.set(key, craft);
    craft.name = name ?? craft.name;
    if (speed !== undefined && course !== undefined) craft.velocity = { speed, course, t };
    if (climb !== undefined) craft.rate = { climb, t };
    // On the ground no altitude is sent, and without one a track would go on descending.
    const { height } = craft;
    const held = climb === 0 && isWithin(ALTITUDE_LIFE, t, height?.t) ? height?.alt : undefined;
    const known = alt ?? held;
    if (known !== undefined) craft.height = { alt: known, t };
  }

  /** What goes with a position at `t`. A measurement is given once, so that it counts once. */
  take(key: string, t: number | undefined): InputReport {
    const craft = this.aircraft.get(key) ?? {};
    const { name, velocity, rate, height } = craft;
    craft.velocity = craft.rate = undefined;
    const isFresh = (heard?: number): boolean => isWithin(MAX_WAIT, t, heard);
    return {
      name,
      ...(velocity && isFresh(velocity.t) && { speed: velocity.speed, course: velocity.course }),
      ...(rate?.climb === 0 && height && isFresh(height.t) && { alt: height.alt }),
      ...(rate && isFresh(rate.t) && { climb: rate.climb }),
    };
  }
}

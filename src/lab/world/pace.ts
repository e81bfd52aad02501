import type { Random } from "../random.js";

const STOP_PROBABILITY = 0.12;
const MIN_CRUISE_SECONDS = 1;

/** Progress along a route: cruising, changing speed, and now and then standing still. */
export class Pace {
  distance: number;
  speed: number;
  private phase: { from: number; until: number; distance: number; speed: number; rate: number };

  constructor(
    start: { t: number; distance: number },
    private readonly topSpeed: number,
    private readonly acceleration: number,
    private readonly random: Random,
  ) {
    this.distance = start.distance;
    this.speed = random.uniform(0.2, 1) * topSpeed;
    this.phase = this.cruise(start.t);
  }

  /** Each phase is integrated in closed form, so the times that are asked for change nothing. */
  moveTo(t: number): void {
    while (t > this.phase.until) {
      const { until, rate } = this.phase;
      this.evaluate(until);
      this.phase = rate === 0 ? this.changeSpeed(until) : this.cruise(until);
    }
    this.evaluate(t);
  }

  private evaluate(t: number): void {
    const { from, distance, speed, rate } = this.phase;
    const elapsed = t - from;
    this.speed = Math.max(0, speed + rate * elapsed);
    this.distance = distance + ((speed + this.speed) / 2) * elapsed;
  }

  private cruise(from: number): Pace["phase"] {
    const until =
      from + MIN_CRUISE_SECONDS + this.random.exponential((2 * this.topSpeed) / this.acceleration);
    return { from, until, distance: this.distance, speed: this.speed, rate: 0 };
  }

  private changeSpeed(from: number): Pace["phase"] {
    const { random, distance, speed } = this;
    const wanted = random.chance(STOP_PROBABILITY) ? 0 : random.uniform(0.2, 1) * this.topSpeed;
    const rate = (wanted > speed ? 1 : -1) * random.uniform(0.4, 1) * this.acceleration;
    return { from, until: from + (wanted - speed) / rate, distance, speed, rate };
  }
}

import { gaugesLength, Rung } from "../../model/gauges.js";

/** What the stages count for the statistics. Any stage may add to it, and none decides by it. */
export class Counters {
  readonly gauges: Float64Array;
  /** The lowest rung of the overload ladder that the cycle has stood on. */
  lowestRung: Rung = Rung.Exact;

  constructor(sensors: number) {
    this.gauges = new Float64Array(gaugesLength(sensors));
  }

  stepDown(rung: Rung): void {
    if (this.lowestRung < rung) this.lowestRung = rung;
  }
}

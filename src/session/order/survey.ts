import { arrivalOf, hasReports, rowsIn } from "../../formats/event-rows.js";
import type { Input, InputEvent, SensorEvent } from "../../formats/input.js";
import { JUMP } from "./arrival.js";

/** What a first pass over a file shows of its times. */
export interface Survey {
  rows: number;
  hasProblems: boolean;
  /** Each sensor as the file last described it, with all that was learnt on the way. */
  sensors: SensorEvent[];
  /** The span of the sound times. */
  first: number;
  last: number;
  /** Times outside these are mistakes. */
  earliest: number;
  latest: number;
  /** The most seconds by which a report is older than one above it. */
  disorder: number;
}

/**
 * A time is wild if it stands out from both of its neighbours, and also lies farther from all the
 * other times than they do from one another. A long pause, or a file sorted by craft, has none.
 */
export async function survey(input: Input): Promise<Survey> {
  const times = new TimeSpread();
  const sensors = new Map<string, SensorEvent>();
  let rows = 0;
  let hasProblems = false;
  const add = (event: InputEvent): void => {
    if (event.type === "sensor") sensors.set(event.name, event);
    const count = rowsIn(event);
    if (hasReports(event)) for (let row = 0; row < count; row++) times.add(arrivalOf(event, row));
    rows += count;
    hasProblems ||= event.type === "problem";
  };
  for await (const batch of input) batch.forEach(add);
  times.add(Number.NaN);
  const { least, most, lowestPeak, highestDip } = times;
  const found = { rows, hasProblems, sensors: [...sensors.values()], first: least, last: most };
  if (least > most) return { ...found, earliest: -Infinity, latest: Infinity, disorder: Infinity };
  const margin = Math.max(JUMP, most - least);
  const [earliest, latest] = [least - margin, most + margin];
  const keepsSome = lowestPeak <= latest || highestDip >= earliest;
  return { ...found, earliest, latest, disorder: keepsSome ? Infinity : times.disorder };
}

class TimeSpread {
  least = Infinity;
  most = -Infinity;
  disorder = 0;
  lowestPeak = Infinity;
  highestDip = -Infinity;
  private before = Number.NaN;
  private time = Number.NaN;

  /** Judges the time before this one. NaN stands for the neighbour that an end of the file lacks. */
  add(after: number): void {
    const { before, time } = this;
    this.before = time;
    this.time = after;
    if (Number.isNaN(time)) return;
    if (time > after + JUMP && !(time <= before + JUMP)) {
      this.lowestPeak = Math.min(this.lowestPeak, time);
      this.before = before;
    } else if (time < before - JUMP && !(time >= after - JUMP)) {
      this.highestDip = Math.max(this.highestDip, time);
      this.before = before;
    } else {
      this.least = Math.min(this.least, time);
      this.most = Math.max(this.most, time);
      this.disorder = Math.max(this.disorder, this.most - time);
    }
  }
}

import { arrivalOf, hasReports, rowsIn, setTimes, timesOf } from "../../formats/event-rows.js";
import type { Input } from "../../formats/input.js";

/**
 * A recording again and again, with its times running on. Between two laps is the mean gap between
 * its arrivals, so that a sensor keeps its period. One with no report has one lap.
 */
export async function* looped(read: () => Input, leastLapSeconds: number): Input {
  for (let shift = 0; ; ) {
    let [first, last, instants] = [Number.NaN, Number.NaN, 0];
    for await (const events of read()) {
      for (const event of events.filter(hasReports)) {
        for (let row = 0; row < rowsIn(event); row++) {
          const arrival = arrivalOf(event, row);
          if (instants === 0) first = arrival;
          if (arrival !== last) instants++;
          last = arrival;
          const times = timesOf(event, row);
          if (times.t !== undefined) times.t += shift;
          if (times.arrival !== undefined) times.arrival += shift;
          setTimes(event, row, times);
        }
      }
      yield shift === 0 ? events : events.filter(({ type }) => type !== "note");
    }
    if (instants === 0) return;
    shift += Math.max(((last - first) * instants) / Math.max(instants - 1, 1), leastLapSeconds);
  }
}

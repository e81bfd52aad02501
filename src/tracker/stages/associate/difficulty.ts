import { Gauge } from "../../../model/gauges.js";
import { Slot } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import type { AssociationTables } from "./nearest.js";

/** A track's difficulty has no upper bound, and one freak would be all of a run's mean. */
export const MAX_DIFFICULTY = 100;

/** The level of difficulty, 1 + Σ exp(c_chosen − c_rival), of each confirmed track and cluster. */
export function rateDifficulty({
  pairs,
  tracks,
  clusters,
  assignment,
  counters,
}: AssociationTables): void {
  const { gauges } = counters;
  let scanSum = 0;
  let scanCount = 0;
  let worst = gauges[Gauge.WorstClusterDifficulty];
  for (let cluster = clusters.firstChoice; cluster < clusters.count; cluster++) {
    const last = clusters.start[cluster + 1];
    let sum = 0;
    let count = 0;
    for (let member = clusters.start[cluster]; member < last; member++) {
      const track = clusters.members[member];
      const chosen = assignment.chosen[track];
      if (chosen === Slot.None || tracks.status[track] === Status.Tentative) continue;
      const end = pairs.end[track];
      let total = 0;
      for (let pair = pairs.first[track]; pair < end; pair++) total += assignment.odds[pair];
      const level = Math.min(total / assignment.odds[chosen], MAX_DIFFICULTY);
      assignment.difficulty[track] = level;
      sum += level;
      count++;
    }
    if (sum > count * worst) worst = sum / count;
    scanSum += sum;
    scanCount += count;
  }
  gauges[Gauge.CycleAssignments] += scanCount;
  gauges[Gauge.CycleDifficultySum] += scanSum;
  gauges[Gauge.Assignments] += scanCount;
  gauges[Gauge.DifficultySum] += scanSum;
  gauges[Gauge.WorstClusterDifficulty] = worst;
}

import { Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";
import type { Clusters } from "./clusters.js";

/** A track's difficulty has no upper bound, and one freak would be all of a run's mean. */
const MAX_DIFFICULTY = 100;

/** The level of difficulty, 1 + Σ exp(c_chosen − c_rival), of each confirmed track and cluster. */
export function rateDifficulty({ pairs, tracks, gauges }: Scene, clusters: Clusters): void {
  let scanSum = clusters.plainCount;
  let scanCount = clusters.plainCount;
  let worst = gauges[Gauge.WorstClusterDifficulty];
  for (let cluster = clusters.plainCount; cluster < clusters.count; cluster++) {
    const last = clusters.start[cluster + 1];
    let sum = 0;
    let count = 0;
    for (let member = clusters.start[cluster]; member < last; member++) {
      const track = clusters.members[member];
      const chosen = pairs.chosen[track];
      if (chosen === Slot.None || !tracks.confirmed[track]) continue;
      const end = pairs.end[track];
      let total = 0;
      for (let pair = pairs.first[track]; pair < end; pair++) total += pairs.ratio[pair];
      const level = Math.min(total / pairs.ratio[chosen], MAX_DIFFICULTY);
      tracks.difficulty[track] = level;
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

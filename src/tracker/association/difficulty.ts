import { Gauge } from "../../model/gauges.js";
import type { Scene } from "../scene.js";
import { NONE } from "../tables/slots.js";
import type { Clusters } from "./clusters.js";

/** A track's difficulty has no upper bound, and one freak would be all of a run's mean. */
const MAX_DIFFICULTY = 100;

/** The level of difficulty, 1 + Σ exp(c_chosen − c_rival), of each confirmed track and cluster. */
export function rateDifficulty({ pairs, tracks, gauges }: Scene, clusters: Clusters): void {
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    let sum = 0;
    let count = 0;
    for (let member = clusters.start[cluster]; member < clusters.start[cluster + 1]; member++) {
      const track = clusters.members[member];
      if (pairs.chosen[track] === NONE || !tracks.confirmed[track]) continue;
      let total = 0;
      for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++)
        total += pairs.ratio[pair];
      tracks.difficulty[track] = Math.min(total / pairs.ratio[pairs.chosen[track]], MAX_DIFFICULTY);
      sum += tracks.difficulty[track];
      count++;
    }
    gauges[Gauge.CycleAssignments] += count;
    gauges[Gauge.CycleDifficultySum] += sum;
    gauges[Gauge.Assignments] += count;
    gauges[Gauge.DifficultySum] += sum;
    if (sum > count * gauges[Gauge.WorstClusterDifficulty])
      gauges[Gauge.WorstClusterDifficulty] = sum / count;
  }
}

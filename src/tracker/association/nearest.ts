import type { Scene } from "../scene.js";
import { Slot } from "../tables/slots.js";

/** Decides the pairs of the clusters that have more than one track. */
export interface Method {
  assign(): void;
}

/** Gives a track the likeliest report that is still free, if that is likelier than a miss. */
export function takeNearest({ pairs }: Scene, track: number): void {
  const detection = pairs.detection[track];
  let best: number = Slot.None;
  let bestRatio = (1 - detection) / detection;
  for (let pair = pairs.first[track]; pair < pairs.end[track]; pair++) {
    if (pairs.ratio[pair] > bestRatio && pairs.owner[pairs.report[pair]] === Slot.None) {
      best = pair;
      bestRatio = pairs.ratio[pair];
    }
  }
  if (best !== Slot.None) pairs.choose(track, best);
}

/** Nearest neighbour, as Malkoff describes it: each track in turn, confirmed ones first, for good. */
export class Nearest implements Method {
  constructor(private readonly scene: Scene) {}

  assign(): void {
    const { pairs, tracks } = this.scene;
    for (let confirmed = 1; confirmed >= 0; confirmed--) {
      for (let i = 0; i < pairs.gatedCount; i++) {
        const track = pairs.gated[i];
        if (tracks.published[track] === confirmed && pairs.chosen[track] === Slot.None)
          takeNearest(this.scene, track);
      }
    }
  }
}

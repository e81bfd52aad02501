import { MEAN_RADIUS, RADIANS } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { type Fix, millisecondOf, readFixes } from "./point-file.js";
import { compare, type Point } from "./points.js";
import { Scorer, type Scores } from "./scorer.js";

export interface ScoreOptions {
  /** Metres. */
  cutoff: number;
  /** The exponent p of GOSPA and OSPA. */
  order: number;
  /** Seconds of start-up to leave out. */
  after: number;
  encoding?: string;
}

interface Frame {
  targets: Map<string, Point>;
  tracks: Map<string, Point>;
}

function add(points: Map<string, Point>, fix: Fix, onEarth: boolean): void {
  const { id, place, plane, earth, alt, t } = fix;
  if (points.has(id)) throw new InputError(`${place}: ${quote(id)} is given twice for t = ${t}`);
  if (onEarth && earth !== undefined) {
    const radius = MEAN_RADIUS * Math.cos(earth.lat * RADIANS);
    const z = MEAN_RADIUS * Math.sin(earth.lat * RADIANS);
    const lon = earth.lon * RADIANS;
    points.set(id, { id, x: radius * Math.cos(lon), y: radius * Math.sin(lon), z, alt });
  } else if (!onEarth && plane !== undefined) {
    points.set(id, { id, ...plane, alt });
  } else {
    const fields = onEarth ? "lat and lon" : "x and y";
    throw new InputError(`${place}: expected ${fields}, as the truth's first row has`);
  }
}

/** Scores a file of tracks at the instants of a file of truth. */
export async function scoreFiles(
  truthPath: string,
  tracksPath: string,
  { cutoff, order, after, encoding }: ScoreOptions,
  note: (message: string) => void,
): Promise<Scores> {
  const frames = new Map<number, Frame>();
  // Two files may measure x and y from different origins, so latitudes come first.
  let onEarth: boolean | undefined;
  for await (const fix of readFixes(truthPath, { encoding, note })) {
    onEarth ??= fix.earth !== undefined;
    const frame = frames.get(millisecondOf(fix.t)) ?? { targets: new Map(), tracks: new Map() };
    frames.set(millisecondOf(fix.t), frame);
    add(frame.targets, fix, onEarth);
  }
  if (onEarth === undefined)
    throw new InputError(`${truthPath}: expected rows of truth, found none`);
  let elsewhen = 0;
  for await (const fix of readFixes(tracksPath, { encoding, note })) {
    const frame = frames.get(millisecondOf(fix.t));
    if (frame === undefined) elsewhen++;
    else add(frame.tracks, fix, onEarth);
  }

  const ordered = [...frames].sort(([a], [b]) => a - b);
  const scored = ordered.filter(([ms]) => ms >= ordered[0][0] + Math.round(after * 1000));
  if (scored.length === 0)
    throw new InputError(`--after ${after} leaves none of the truth to score`);
  const empty = scored.filter(([, { tracks }]) => tracks.size === 0).length;
  if (elsewhen > 0)
    note(`${elsewhen} rows of tracks are at times that the truth lacks, and do not count`);
  if (empty > scored.length / 2) {
    note(
      `${empty} of the truth's ${scored.length} instants have no tracks; are the two on the same clock and rate?`,
    );
  }
  const scorer = new Scorer(cutoff, order);
  for (const [, { targets, tracks }] of scored) {
    scorer.add(compare([...targets.values()], [...tracks.values()], cutoff));
  }
  return scorer.scores();
}

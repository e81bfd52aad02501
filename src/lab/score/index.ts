import { MEAN_RADIUS, RADIANS } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import { BOX_CUTOFF, overlapping } from "./boxes.js";
import { Hota, type HotaScores } from "./hota.js";
import type { Pair } from "./matching.js";
import { type Fix, millisecondOf, readFixes } from "./point-file.js";
import { compare, type Point } from "./points.js";
import { Scorer, type Scores } from "./scorer.js";

export interface ScoreOptions {
  /** Metres. */
  cutoff: number;
  /** The exponent p of GOSPA and OSPA. */
  order: number;
  /** Seconds of start-up to leave out, or frames for boxes. */
  after: number;
  encoding?: string;
}

/** How the rows of two files are held against each other. */
type Form = "box" | "earth" | "plane";
const FIELDS = { box: "MOTChallenge's box", earth: "lat and lon", plane: "x and y" };

type Fixes = Map<string, Fix>;
type Frame = Record<"targets" | "tracks", Fixes>;

// Two files may measure x and y from different origins, so latitudes come first.
const formOf = ({ box, earth }: Fix): Form => (box ? "box" : earth ? "earth" : "plane");

function add(fixes: Fixes, fix: Fix, form: Form): void {
  const { id, place, t } = fix;
  if (fixes.has(id)) throw new InputError(`${place}: ${quote(id)} is given twice for t = ${t}`);
  if (fix[form] === undefined) {
    throw new InputError(`${place}: expected ${FIELDS[form]}, as the truth's first row has`);
  }
  fixes.set(id, fix);
}

function pointOf({ id, plane, earth, alt }: Fix, form: Form): Point {
  if (form !== "earth" || earth === undefined) return { id, x: 0, y: 0, ...plane, alt };
  const [lat, lon] = [earth.lat * RADIANS, earth.lon * RADIANS];
  const [radius, z] = [MEAN_RADIUS * Math.cos(lat), MEAN_RADIUS * Math.sin(lat)];
  return { id, x: radius * Math.cos(lon), y: radius * Math.sin(lon), z, alt };
}

function nearPairs({ targets, tracks }: Frame, form: Form, reach: number): Pair[] {
  const [real, shown] = [[...targets.values()], [...tracks.values()]];
  if (form === "box") return overlapping(real, shown);
  const points = (fixes: Fix[]): Point[] => fixes.map((fix) => pointOf(fix, form));
  return compare(points(real), points(shown), reach).pairs;
}

/** Scores a file of tracks at the instants of a file of truth. */
export async function scoreFiles(
  truthPath: string,
  tracksPath: string,
  { cutoff, order, after, encoding }: ScoreOptions,
  note: (message: string) => void,
): Promise<Scores & HotaScores> {
  const frames = new Map<number, Frame>();
  const frameAt = (t: number): Frame => {
    const frame = frames.get(millisecondOf(t)) ?? { targets: new Map(), tracks: new Map() };
    frames.set(millisecondOf(t), frame);
    return frame;
  };
  let form: Form | undefined;
  for await (const fix of readFixes(truthPath, { encoding, note })) {
    if (fix.isIgnored) continue;
    form ??= formOf(fix);
    add(frameAt(fix.t).targets, fix, form);
  }
  if (form === undefined) throw new InputError(`${truthPath}: expected rows of truth, found none`);
  let elsewhen = 0;
  for await (const fix of readFixes(tracksPath, { encoding, note })) {
    // The truth of a video speaks for every frame, the empty ones too.
    if (form === "box" || frames.has(millisecondOf(fix.t))) add(frameAt(fix.t).tracks, fix, form);
    else elsewhen++;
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
  const [limit, reach] = form === "box" ? [BOX_CUTOFF, 1] : [cutoff, cutoff];
  const [scorer, hota] = [new Scorer(limit, order), new Hota(reach)];
  for (const [, frame] of scored) {
    const { targets, tracks } = frame;
    const pairs = nearPairs(frame, form, reach);
    hota.add(targets.keys(), tracks.keys(), pairs);
    const near = pairs.filter(({ distance }) => distance <= limit);
    scorer.add({ targets: targets.size, tracks: tracks.size, pairs: near });
  }
  return { ...scorer.scores(), ...hota.scores() };
}

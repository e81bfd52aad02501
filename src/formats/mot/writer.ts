// MOTChallenge results: a row for each box in each frame.

import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";
import { metric } from "../rounding.js";
import type { CreateWriter } from "../writer.js";

/** Seconds for which a predicted box is likelier to cover its object than to be a false one. */
const MAX_UNSEEN = 0.1;
const ROUNDING = 1e-6;

const isInSight = ({ status, t, lastSeen }: Track): boolean =>
  status === "confirmed" || t - lastSeen <= MAX_UNSEEN + ROUNDING;

export const createWriter: CreateWriter = ({ fps }) => {
  if (fps === undefined) throw new InputError('mot has numbered frames, which only "track" writes');
  return {
    encode: (t, tracks) => tracks.filter(isInSight).map((each) => row(Math.round(t * fps), each)),
  };
};

function row(frame: number, { track, left, top, width, height }: Track): string {
  const box = [left, top, width, height].filter((value) => value !== undefined);
  if (box.length < 4) throw new InputError(`mot holds boxes, and track ${track} has none`);
  return `${frame},${track},${box.map(metric).join()},1,-1,-1,-1\n`;
}

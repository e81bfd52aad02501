import { MAX_IDENTITIES, Recent } from "../../util/recent.js";
import type { Facts } from "./deltas.js";
import { Motion, tellsMotion } from "./motion.js";

/** Seconds between the deltas that a server makes of one message. */
const SAME_MESSAGE = 0.5;
const MAX_WAITING = 1000;

/** When something was said. */
export interface Moment {
  /** By the update's own timestamp, if it has one. */
  stamp: number;
  /** The same in a file. In a live run it is the time of receipt. */
  t: number;
}

interface Fix extends Moment {
  motion: Motion;
  release(): void;
}

interface Target {
  /** What has come for its next position. */
  motion: Motion;
  last?: Fix;
  isVelocityLate?: boolean;
}

const isComplete = ({ motion, stamp }: Fix): boolean =>
  Object.values(motion.at(stamp, 0)).every((value) => value !== undefined);

/** Joins each target's position to the speed and course that come just before or just after it. */
export class Joiner {
  private readonly targets = new Recent<string, Target>(MAX_IDENTITIES);
  private readonly waiting = new Map<Target, Fix>();
  /** Of the last target that showed it, which stands for those that have not yet. */
  private isVelocityLate = false;

  /** @param release For news of a position. It is called once, with the motion that belongs to it. */
  add(context: string, moment: Moment, news: Facts, release?: (motion: Motion) => void): void {
    const target = this.targets.get(context) ?? { motion: new Motion(SAME_MESSAGE) };
    this.targets.set(context, target);
    const { last, motion } = target;
    if (release) {
      this.release(target);
      motion.add(moment.stamp, news);
      target.last = { ...moment, motion, release: () => release(motion) };
      target.motion = new Motion(SAME_MESSAGE);
      this.waiting.set(target, target.last);
    } else if (last && !isComplete(last) && Math.abs(moment.stamp - last.stamp) <= SAME_MESSAGE) {
      last.motion.add(moment.stamp, news);
      if (tellsMotion(news)) this.isVelocityLate = target.isVelocityLate = true;
    } else motion.add(moment.stamp, news);
    this.releaseUntil(moment.t);
  }

  /** Lets go, in their order, the positions that are complete or can no longer be. */
  releaseUntil(t: number): void {
    for (const [target, fix] of this.waiting) {
      const mayGrow = !isComplete(fix) && Math.abs(t - fix.t) <= SAME_MESSAGE;
      if (mayGrow && this.waiting.size <= MAX_WAITING) return;
      this.release(target);
    }
  }

  /** A live position waits only if its velocity can be expected to follow. */
  hurry(t: number): void {
    for (const [target, fix] of this.waiting) {
      const isExpected = target.isVelocityLate ?? this.isVelocityLate;
      if (isComplete(fix) || !isExpected) this.release(target);
      else if (t - fix.t > SAME_MESSAGE) {
        target.isVelocityLate = false;
        this.release(target);
      }
    }
  }

  private release(target: Target): void {
    const fix = this.waiting.get(target);
    this.waiting.delete(target);
    fix?.release();
  }
}

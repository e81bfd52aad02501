import { InputError } from "../../util/errors.js";
import { History, shareOf } from "../../util/history.js";
import { quote } from "../../util/quote.js";
import { chained, IDENTITY, interpolated, inverted, type Pose } from "./pose.js";

const MAX_FRAMES = 1024;
/** Samples of each moving link. */
const KEPT = 256;

interface Link {
  parent: string;
  last: Pose;
  /** A static link has none. */
  history?: History<Pose>;
  hasMoved: boolean;
}

/** The links between two frames, each named by its child. */
export interface Route {
  /** From the first frame up to the ancestor that they share. */
  up: string[];
  /** From the second up to that ancestor. */
  down: string[];
  ancestor: string;
}

const isSame = (a: Pose, b: Pose): boolean =>
  a.translation.every((part, axis) => part === b.translation[axis]) &&
  a.rotation.every((part, axis) => part === b.rotation[axis]);

/** tf2's tree of frames. */
export class Transforms {
  /** Counts the changes that may move a sensor on its platform, or give it another. */
  version = 0;
  private readonly links = new Map<string, Link>();

  /** A transform with no time is static. */
  add(parent: string, child: string, pose: Pose, t?: number): void {
    let link = this.links.get(child);
    if (link?.parent !== parent || (link.history === undefined) !== (t === undefined)) {
      if (link === undefined && this.links.size >= MAX_FRAMES)
        throw new InputError(`there are more than ${MAX_FRAMES} frames`);
      if (this.lineOf(parent).includes(child))
        throw new InputError(`the frame ${quote(child)} would be its own ancestor`);
      const history = t === undefined ? undefined : new History<Pose>(KEPT);
      link = { parent, last: pose, history, hasMoved: false };
      this.links.set(child, link);
      this.version++;
    }
    if (!isSame(link.last, pose) && (t === undefined || !link.hasMoved)) {
      link.hasMoved = t !== undefined;
      this.version++;
    }
    link.last = pose;
    if (t !== undefined) link.history?.add(t, pose);
  }

  has(frame: string): boolean {
    return this.links.has(frame) || [...this.links.values()].some(({ parent }) => parent === frame);
  }

  readonly isDynamic = (child: string): boolean => this.links.get(child)?.history !== undefined;
  readonly hasMoved = (child: string): boolean => this.links.get(child)?.hasMoved === true;

  /** A frame and its ancestors, with the root last. */
  lineOf(frame: string): string[] {
    const line = [frame];
    for (let link = this.links.get(frame); link; link = this.links.get(link.parent))
      line.push(link.parent);
    return line;
  }

  rootOf(frame: string): string {
    return this.lineOf(frame).at(-1) ?? frame;
  }

  route(from: string, to: string): Route {
    const [up, down] = [this.lineOf(from), this.lineOf(to)];
    const ancestor = up.find((frame) => down.includes(frame));
    if (ancestor === undefined)
      throw new InputError(`no transform joins the frames ${quote(from)} and ${quote(to)}`);
    const below = (line: string[]): string[] => line.slice(0, line.indexOf(ancestor));
    return { up: below(up), down: below(down), ancestor };
  }

  /** Where one frame is in another. A link that has no sample after `t` stays as it last was. */
  poseOf(frame: string, within: string, t = Infinity): Pose {
    const { up, down } = this.route(frame, within);
    const inAncestor = (links: string[]): Pose =>
      links.reduce((inner, child) => chained(this.linkAt(child, t), inner), IDENTITY);
    return chained(inverted(inAncestor(down)), inAncestor(up));
  }

  private linkAt(child: string, t: number): Pose {
    const { history, last = IDENTITY } = this.links.get(child) ?? {};
    const span = history?.around(t);
    if (span) return interpolated(span[0].value, span[1].value, shareOf(span, t));
    return history?.latest(t, Infinity)?.value ?? last;
  }
}

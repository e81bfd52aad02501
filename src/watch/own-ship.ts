import type { Poses } from "../intake/poses.js";
import { Plane } from "../model/geodesy.js";
import type { LatLon } from "../model/profile.js";
import type { OwnMotion } from "./encounter.js";
import { reckon } from "./reckoning.js";

export interface OwnState extends OwnMotion {
  /** That of its own transponder, whose track is no danger to it. */
  identity?: string;
}

/** What can tell of own ship. */
export interface OwnSources {
  platforms?: { readonly ownPoses: Poses | undefined };
  ownShip?: {
    motionForOutput(t: number): OwnMotion | undefined;
    readonly identity: string | undefined;
  };
}

/** A pose sensor prevails over a feed, unless the feed knows more. */
export function locate(
  { platforms, ownShip }: OwnSources,
  t: number,
  origin?: LatLon,
): OwnState | undefined {
  const poses = platforms?.ownPoses;
  const known = [poses && motionFrom(poses, t, origin), ownShip?.motionForOutput(t)];
  const best =
    known.find((own) => own?.velocity && !own.isLost) ??
    known.find((own) => own && !own.isLost) ??
    known.find(Boolean);
  return best && { ...best, identity: ownShip?.identity };
}

function motionFrom(poses: Poses, t: number, origin?: LatLon): OwnMotion | undefined {
  const motion = reckon(poses, t);
  if (motion === undefined) return undefined;
  const { place } = motion;
  return {
    ...motion,
    place: origin && Array.isArray(place) ? new Plane(origin).unproject(...place) : place,
    heading: poses.latest("yaw", t),
    alt: poses.latest("alt", t),
    climb: poses.latest("climb", t),
  };
}

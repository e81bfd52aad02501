import type { SentTrack, TrackMessage } from "../../formats/centre/message.js";
import { type Gaussian, type Moving, turned, widened } from "../../fusion/centre/moving.js";
import { placeOnEarth } from "../../model/decode-frame.js";
import { Plane, RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { LatLon } from "../../model/profile.js";
import type { Track } from "../../model/track.js";
import { InputError } from "../../util/errors.js";

/** The plane doubles lengths a quarter of the way round the earth, and has no place for the antipode. */
const MAX_SCALE = 100;

/** The centre's plane, which tracks from every board's own are brought on to. */
export class Frame {
  private plane: Plane | undefined;
  /** Whether x and y as sent are taken to be on this plane. Undefined until a track has shown. */
  private takesPlane: boolean | undefined;

  /** Without an origin, the first track that has a place on the earth gives one. */
  constructor(origin?: LatLon) {
    if (origin === undefined) return;
    this.plane = new Plane(origin);
    this.takesPlane = true;
  }

  get origin(): LatLon | undefined {
    return this.plane?.origin;
  }

  /** Throws an InputError for tracks that cannot be placed beside those before. */
  bringIn({ t, source, tracks }: TrackMessage): Moving[] {
    const own = [source];
    return tracks.map((sent) => {
      const { x, y, north, scale } = this.place(sent);
      const error = turned(
        { x: 0, y: 0, xx: sent.covXX, xy: sent.covXY, yy: sent.covYY },
        north,
        scale,
      );
      const velocity = {
        x: sent.vx,
        y: sent.vy,
        xx: sent.covVxVx,
        xy: sent.covVxVy,
        yy: sent.covVyVy,
      };
      const { track, status, lastSeen, difficulty = 1, classes = [], boards = own } = sent;
      const { identity, name, alt, count, radius } = sent;
      return {
        t,
        position: invertible({ x, y, xx: error.xx, xy: error.xy, yy: error.yy }),
        velocity: invertible(turned(velocity, north, scale)),
        labels: {
          track,
          status,
          lastSeen,
          difficulty,
          classes,
          identity,
          name,
          alt,
          count,
          radius,
          boards,
        },
      };
    });
  }

  /** A fused track as every output has it: in true metres, but for x and y. Its sensors are the boards. */
  toTrack({ t, position, velocity, labels }: Moving): Track {
    const toGround = 1 / this.scaleAt(position);
    const p = turned(position, 0, toGround);
    const v = turned(velocity, 0, toGround);
    const track: Track = {
      t,
      track: labels.track,
      x: position.x,
      y: position.y,
      vx: v.x,
      vy: v.y,
      covXX: p.xx,
      covXY: p.xy,
      covYY: p.yy,
      covVxVx: v.xx,
      covVxVy: v.xy,
      covVyVy: v.yy,
      speed: Math.hypot(v.x, v.y),
      course: wrapDegrees(Math.atan2(v.x, v.y) / RADIANS),
      status: labels.status,
      lastSeen: labels.lastSeen,
      difficulty: labels.difficulty,
      sensors: labels.boards,
      classes: labels.classes,
      class: labels.classes[0]?.class,
      identity: labels.identity,
      name: labels.name,
      alt: labels.alt,
      count: labels.count,
      radius: labels.radius,
    };
    if (this.plane !== undefined) placeOnEarth(track, this.plane);
    return track;
  }

  private scaleAt({ x, y }: Gaussian): number {
    if (this.plane === undefined) return 1;
    const { lat, lon } = this.plane.unproject(x, y);
    return this.plane.project(lat, lon).scale;
  }

  private place({ x = 0, y = 0, lat, lon = 0 }: SentTrack): ReturnType<Plane["project"]> {
    this.takesPlane ??= lat === undefined;
    if (lat !== undefined && !this.takesPlane) this.plane ??= new Plane({ lat, lon });
    if (lat === undefined ? !this.takesPlane : this.plane === undefined) {
      throw new InputError(
        "some boards send lat and lon, and others x and y; give each profile an origin, or the centre --origin",
      );
    }
    if (lat === undefined || this.plane === undefined) return { x, y, north: 0, scale: 1 };
    const point = this.plane.project(lat, lon);
    if (point.scale < MAX_SCALE) return point;
    throw new InputError("a track is on the far side of the earth from the centre's origin");
  }
}

/** A sender may round a small variance to nothing. */
const invertible = (gaussian: Gaussian): Gaussian =>
  widened(gaussian, 1e-8 + 1e-6 * (gaussian.xx + gaussian.yy));

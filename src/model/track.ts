/**
 * The estimate of one object at time `t`, in metres, seconds and degrees. `x` and `y` are on the
 * origin's plane. Velocities and covariances are in true metres, along that plane's axes.
 */
export interface Track {
  t: number;
  /** The track's number, which is never reused. */
  track: number;
  x: number;
  y: number;
  vx: number;
  vy: number;
  covXX: number;
  covXY: number;
  covYY: number;
  covVxVx: number;
  covVxVy: number;
  covVyVy: number;
  speed: number;
  /** Clockwise from true north where the origin is known, and otherwise from the y axis. */
  course: number;
  /** `coasting` while a report is overdue and the estimate is a prediction alone. */
  status: "confirmed" | "coasting";
  /** The time of the newest report that fed it. */
  lastSeen: number;
  /** How contested its last report was: 1 with no rival, and errors are likely from about 2. */
  difficulty: number;
  /** The sensors that feed it. */
  sensors: string[];
  /** The likeliest classes, likeliest first. */
  classes: { class: string; probability: number }[];
  class?: string;
  identity?: string;
  name?: string;
  lat?: number;
  lon?: number;
  alt?: number;
  /** Vertical speed, positive up, where `alt` is known. */
  climb?: number;
  /** A camera's box in pixels, with y down. `x` and `y` are then its centre. */
  left?: number;
  top?: number;
  width?: number;
  height?: number;
  /** Its outline, if it has one. `heading` is the direction of its length, measured as `course` is. */
  length?: number;
  breadth?: number;
  heading?: number;
  /** Set on a track that stands for an unresolved group. */
  count?: number;
  radius?: number;
  /** Over the ground from own ship, where its position is known. `bearing` is measured as `course` is. */
  range?: number;
  bearing?: number;
  /** The range at the closest point of approach, where own ship's velocity is known too. */
  cpa?: number;
  /** The time to that point: negative once it is past, and absent with no relative motion. */
  tcpa?: number;
  /** The probability of closing to within the distance of the profile's `closestApproach`, in its time. */
  risk?: number;
  /** Raised by `risk` or by the stated velocity, and held until the danger has clearly passed. */
  warning?: boolean;
  /** Set on a danger or a beacon whose reports have stopped. It is then carried on by dead reckoning. */
  lost?: boolean;
  /** The velocity that a transponder or a radar's own tracker has last stated, along the same axes. */
  statedVx?: number;
  statedVy?: number;
}

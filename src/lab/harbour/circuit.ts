export type Waypoint = [x: number, y: number];

export interface Motion {
  x: number;
  y: number;
  vx: number;
  vy: number;
}

/** Each round of Chaikin's corner cutting halves the corners. These leave them about a degree. */
const ROUNDS = 7;

const along = ([x, y]: Waypoint, [toX, toY]: Waypoint, share: number): Waypoint => [
  x + share * (toX - x),
  y + share * (toY - y),
];

/** A closed course that rounds its waypoints on the inside, sailed for ever at one speed. */
export class Circuit {
  private readonly legs: { from: Waypoint; to: Waypoint; start: number; length: number }[] = [];
  private readonly length: number = 0;

  /** It begins about midway between the first two waypoints. A lone waypoint is a mooring. */
  constructor(
    waypoints: Waypoint[],
    private readonly speed: number,
  ) {
    let points = waypoints;
    for (let round = 0; round < ROUNDS; round++) {
      points = points.flatMap((from, index, all) =>
        [0.25, 0.75].map((share) => along(from, all[(index + 1) % all.length], share)),
      );
    }
    for (const [index, from] of points.entries()) {
      const to = points[(index + 1) % points.length];
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      this.legs.push({ from, to, start: this.length, length });
      this.length += length;
    }
  }

  at(t: number): Motion {
    const { legs, speed } = this;
    if (this.length === 0) return { x: legs[0].from[0], y: legs[0].from[1], vx: 0, vy: 0 };
    const sailed = (speed * t) % this.length;
    const { from, to, start, length } = legs.findLast(({ start }) => start <= sailed) ?? legs[0];
    const [x, y] = along(from, to, (sailed - start) / length);
    return {
      x,
      y,
      vx: (speed * (to[0] - from[0])) / length,
      vy: (speed * (to[1] - from[1])) / length,
    };
  }
}

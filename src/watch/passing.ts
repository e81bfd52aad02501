// The probability that an uncertain straight path closes to within a circle in time. It has no closed form,
// and the usual one, which looks only across the path, fails for slow and for near targets. So it
// is integrated over fixed quasi-random points, and the same track always gives the same answer.
import type { Pair } from "./encounter.js";

export interface Gaussian {
  mean: Pair;
  covariance: [xx: number, xy: number, yy: number];
}

/** Too near: closing faster than `speed`, to within `distance` in `time`. */
export interface Circle {
  distance: number;
  time: number;
  speed: number;
}

const POINTS = 1024;

/** Halton's sequence in one base. */
function radicalInverse(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;
}

/** Points of a standard normal in two dimensions, by Box and Muller's transform. */
function normalPoints(radiusBase: number, angleBase: number): Pair[] {
  return Array.from({ length: POINTS }, (_, index) => {
    const radius = Math.sqrt(-2 * Math.log(radicalInverse(index + 1, radiusBase)));
    const angle = 2 * Math.PI * radicalInverse(index + 1, angleBase);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

// The velocity's error counts for most, so it has the evenest bases.
const VELOCITIES = normalPoints(2, 3);
const POSITIONS = normalPoints(5, 7);
/** No point lies more standard deviations out than this. */
const REACH = Math.sqrt(2 * Math.log(2 * POINTS));

/** The least distance from the origin of a straight path, from now until `time`. */
function leastRange(x: number, y: number, vx: number, vy: number, time: number): number {
  const when = Math.min(time, Math.max(0, -(x * vx + y * vy) / (vx * vx + vy * vy) || 0));
  return Math.sqrt((x + vx * when) ** 2 + (y + vy * when) ** 2);
}

export function closesWithin(
  x: number,
  y: number,
  vx: number,
  vy: number,
  circle: Circle,
): boolean {
  const isClosing = -(x * vx + y * vy) >= circle.speed * Math.sqrt(x * x + y * y);
  return isClosing && leastRange(x, y, vx, vy, circle.time) <= circle.distance;
}

/** The lower triangle of Cholesky's factor. */
function factorOf({ covariance: [xx, xy, yy] }: Gaussian): [number, number, number] {
  const first = Math.sqrt(Math.max(0, xx));
  const cross = first > 0 ? xy / first : 0;
  return [first, cross, Math.sqrt(Math.max(0, yy - cross * cross))];
}

export function passingProbability(position: Gaussian, velocity: Gaussian, circle: Circle): number {
  const { distance, time } = circle;
  const [x, y] = position.mean;
  const [vx, vy] = velocity.mean;
  const [a, b, c] = factorOf(position);
  const [d, e, f] = factorOf(velocity);
  const margin = leastRange(x, y, vx, vy, time) - distance;
  const doubt = REACH * (Math.hypot(a, b, c) + time * Math.hypot(d, e, f));
  if (margin > doubt) return 0;
  let inside = 0;
  for (let index = 0; index < POINTS; index++) {
    const p = POSITIONS[index];
    const v = VELOCITIES[index];
    const isInside = closesWithin(
      x + a * p[0],
      y + b * p[0] + c * p[1],
      vx + d * v[0],
      vy + e * v[0] + f * v[1],
      circle,
    );
    if (isInside) inside++;
  }
  return inside / POINTS;
}

// Targets with a size, and the sensors that see them as points.
import { range } from "./support.js";

/** Points that are even over an ellipse. Its length lies along the angle from north, in radians. */
export function cloud(random, { x, y }, { length, breadth = length, angle = 0, points, sigma }) {
  return range(random.poisson(points)).map(() => {
    const [radius, turn] = [Math.sqrt(random.uniform()) / 2, random.uniform(0, 2 * Math.PI)];
    const [ahead, right] = [length * radius * Math.cos(turn), breadth * radius * Math.sin(turn)];
    return {
      x: random.normal(x + ahead * Math.sin(angle) + right * Math.cos(angle), sigma),
      y: random.normal(y + ahead * Math.cos(angle) - right * Math.sin(angle), sigma),
    };
  });
}

/** A 2-D lidar's returns from walls, each between two points, and from people, each a circle. */
export function sweep(random, site, walls, people) {
  return range(720).flatMap((beam) => {
    const [east, north] = [Math.sin, Math.cos].map((of) => of((beam * Math.PI) / 360));
    const toWalls = walls.map(([a, b]) => {
      const [wx, wy, ax, ay] = [b.x - a.x, b.y - a.y, a.x - site.x, a.y - site.y];
      const along = (ax * north - ay * east) / (east * wy - north * wx);
      return along >= 0 && along <= 1 ? (ax * wy - ay * wx) / (east * wy - north * wx) : NaN;
    });
    const toPeople = people.map(({ x, y }) => {
      const ahead = (x - site.x) * east + (y - site.y) * north;
      return ahead - Math.sqrt(0.2 ** 2 - ((x - site.x) * north - (y - site.y) * east) ** 2);
    });
    const nearest = Math.min(...[...toWalls, ...toPeople].filter((each) => each > 0));
    const report = { azimuth: beam / 2, sensorX: site.x, sensorY: site.y };
    return nearest < 12 ? { ...report, range: random.normal(nearest, 0.015) } : [];
  });
}

export const wallsThrough = (...corners) =>
  corners.slice(1).map((to, k) => [corners[k], to].map(([x, y]) => ({ x, y })));

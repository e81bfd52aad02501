// A few targets far apart with a true profile, from a walker at 30 Hz to a jet once a minute.
import { Random } from "../../dist/lab/random.js";
import { compare } from "../../dist/lab/score/points.js";
import { Scorer } from "../../dist/lab/score/scorer.js";
import { DEGREES, Rig, range } from "./support.js";

const LOOKS = 120;
const SETTLING_LOOKS = 30;

/** Each with its top speed and acceleration, and the periods at which it is watched. */
export const CRAFT = [
  { name: "walkers", maxSpeed: 2, maxAcceleration: 1, periods: [1 / 30, 1] },
  { name: "cars", maxSpeed: 35, maxAcceleration: 4, periods: [1 / 30, 3] },
  { name: "ships", maxSpeed: 12, maxAcceleration: 0.1, periods: [1, 60] },
  { name: "drones", maxSpeed: 25, maxAcceleration: 8, periods: [1 / 30, 1] },
  { name: "jets", maxSpeed: 300, maxAcceleration: 6, periods: [0.5, 60] },
];

/** A target's places at each look: it weaves, within its limits, about a heading of its own. */
function weave(random, { maxSpeed, maxAcceleration }, period, start) {
  const speed = random.chance(0.15) ? 0 : maxSpeed * random.uniform(0.3, 0.95);
  const turn = Math.min((maxAcceleration / maxSpeed) * period, 0.15) * random.uniform(0, 0.9);
  const [wave, phase] = [random.uniform(5, 20), random.uniform(0, 2 * Math.PI)];
  let [{ x, y }, heading] = [start, random.uniform(0, 2 * Math.PI)];
  return range(LOOKS).map((look) => {
    heading += turn * Math.sin(look / wave + phase);
    x += speed * period * Math.sin(heading);
    y += speed * period * Math.cos(heading);
    return { x, y };
  });
}

/** Draws a scene and tracks it. Returns its scores, their cut-off, and what was drawn. */
export function trackPlainScene(craft, seed) {
  const draws = new Random(seed);
  const random = range(CRAFT.indexOf(craft) + 1)
    .map(() => draws.fork())
    .at(-1);
  const { maxSpeed, maxAcceleration, periods } = craft;
  const period = periods[seed] ?? random.logUniform(...periods);
  const step = maxSpeed * period;
  const sigma = step * random.logUniform(0.003, period < 0.2 ? 10 : 1);
  const noise = seed % 4 === 3 ? 0 : sigma;
  const [pd, clutterPerScan] = [random.pick([0.85, 0.95, 1]), random.pick([0, 0, 0.5])];
  const count = random.pick([1, 3, 9]);
  const room = 2 * LOOKS * step + 100 * sigma;
  const paths = range(count).map((i) =>
    weave(random, craft, period, { x: room * (i % 3), y: room * Math.floor(i / 3) }),
  );
  const site = { x: room, y: -5 * room };
  const azimuth = (sigma / (6 * room)) * DEGREES;
  const isPolar = random.chance(0.4);
  const sensor = isPolar
    ? { kind: "polar", position: [site.x, site.y], sigma: { range: sigma, azimuth } }
    : { sigma: { position: sigma } };
  const rig = new Rig(
    {
      area: [-room, -room, 3 * room, 3 * room],
      capacity: { tracks: 64, reportsPerCycle: 64 },
      motion: { maxSpeed, maxAcceleration },
      sensors: { sensor: { ...sensor, period, pd, clutterPerScan } },
    },
    seed,
  );
  const report = (place) => {
    const { x, y } = rig.near(place, noise);
    if (!isPolar) return { x, y };
    return { range: Math.hypot(x - site.x, y - site.y), ...rig.bearing({ x, y }, site, 0) };
  };
  const stray = () => ({
    x: random.uniform(-room, 3 * room),
    y: random.uniform(-room, 3 * room),
  });
  const cutoff = 4 * sigma + step;
  const scorer = new Scorer(cutoff);
  for (const look of range(LOOKS)) {
    const targets = paths.map((path, id) => ({ id, ...path[look] }));
    const seen = [
      ...targets.filter(() => random.chance(pd)),
      ...range(random.poisson(clutterPerScan)).map(stray),
    ];
    const tracks = rig.run(look * period, look * period, () => seen.map(report));
    if (look >= SETTLING_LOOKS)
      scorer.add(
        compare(
          targets,
          tracks.map(({ track, x, y }) => ({ id: track, x, y })),
          cutoff,
        ),
      );
  }
  return {
    ...scorer.scores(),
    cutoff,
    drawn: { period, sigma, noise, pd, clutterPerScan, count, isPolar },
  };
}

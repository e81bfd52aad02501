import { AIS } from "../../formats/feeds.js";
import { KNOT, NAUTICAL_MILE } from "../../formats/units.js";
import { parseProfile } from "../../intake/parse-profile.js";
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import type { Report } from "../../model/report.js";
import type { Truth } from "../../session/observer.js";
import { Random } from "../random.js";
import type { World } from "../soak/simulated-feed.js";
import { Circuit, type Motion } from "./circuit.js";
import { type Craft, FLEET, OWN_SHIP, SPITHEAD } from "./fleet.js";

const RADAR_RANGE = 4 * NAUTICAL_MILE;
/** Of a satellite fix, in metres and metres a second. */
const FIX_SIGMA = { position: 4, velocity: 0.1 };

export const HARBOUR_PROFILE = parseProfile({
  origin: SPITHEAD,
  area: [-15000, -8000, 10000, 8000],
  capacity: { tracks: 128, reportsPerCycle: 128 },
  motion: { maxSpeed: 25, maxAcceleration: 0.5 },
  closestApproach: { distance: 0.2 * NAUTICAL_MILE, time: 360 },
  learn: false,
  sensors: {
    ais: { ...AIS, period: 5, pd: 0.9 },
    radar: {
      kind: "polar",
      period: 2.5,
      pd: 0.9,
      clutterPerScan: 3,
      sigma: { range: 15, azimuth: 0.5 },
      coverage: { range: [0, RADAR_RANGE] },
      mount: { on: "gps" },
    },
    gps: { kind: "pose", period: 0.5 },
  },
});

const underWay = (craft: Craft): Craft & { circuit: Circuit } => ({
  ...craft,
  circuit: new Circuit(craft.waypoints, craft.knots * KNOT),
});

const azimuthOf = (east: number, north: number): number =>
  wrapDegrees(Math.atan2(east, north) / RADIANS);

/** A boat with a radar, an AIS receiver and a GPS compass, among other craft, for ever. */
export class Harbour implements World {
  private readonly own = underWay(OWN_SHIP).circuit;
  private readonly fleet = FLEET.map(underWay);
  private readonly random: Random;
  private readonly sensors = [
    { name: "gps", scans: 0, scan: (t: number) => this.pose(t) },
    { name: "ais", scans: 0, scan: (t: number) => this.transponders(t) },
    { name: "radar", scans: 0, scan: (t: number) => this.plots(t) },
  ];
  private t = 0;

  constructor(seed = 1) {
    this.random = new Random(seed);
  }

  advance(until: number): { report: Report }[] {
    this.t = until;
    return this.sensors.flatMap((sensor) => {
      const { period } = HARBOUR_PROFILE.sensors[sensor.name];
      const reports: { report: Report }[] = [];
      for (; sensor.scans * period <= until; sensor.scans++) {
        const t = sensor.scans * period;
        for (const fields of sensor.scan(t)) {
          reports.push({ report: { ...fields, t, arrival: t, sensor: sensor.name } });
        }
      }
      return reports;
    });
  }

  truth(): Truth[] {
    return this.fleet.map(({ circuit }, id) => ({ id, ...circuit.at(this.t) }));
  }

  private pose(t: number): Partial<Report>[] {
    const own = this.own.at(t);
    return [{ ...own, yaw: azimuthOf(own.vx, own.vy) }];
  }

  private transponders(t: number): Partial<Report>[] {
    return this.fleet
      .filter(({ ais }) => ais && this.random.chance(HARBOUR_PROFILE.sensors.ais.pd))
      .map(({ ais, circuit }) => ({ ...ais, ...this.fixOf(circuit.at(t)) }));
  }

  private fixOf({ x, y, vx, vy }: Motion): Motion {
    const { random } = this;
    const { position, velocity } = FIX_SIGMA;
    return {
      x: random.normal(x, position),
      y: random.normal(y, position),
      vx: random.normal(vx, velocity),
      vy: random.normal(vy, velocity),
    };
  }

  /** Azimuths are from the bow. */
  private plots(t: number): Partial<Report>[] {
    const { random } = this;
    const { pd, sigma, clutterPerScan } = HARBOUR_PROFILE.sensors.radar;
    const own = this.own.at(t);
    const heading = azimuthOf(own.vx, own.vy);
    const echoes = this.fleet
      .filter(({ hasNoEcho }) => !hasNoEcho && random.chance(pd))
      .map(({ circuit }) => {
        const { x, y } = circuit.at(t);
        const [east, north] = [x - own.x, y - own.y];
        return {
          range: Math.abs(random.normal(Math.hypot(east, north), sigma.range)),
          azimuth: wrapDegrees(random.normal(azimuthOf(east, north) - heading, sigma.azimuth)),
        };
      });
    const clutter = Array.from({ length: random.poisson(clutterPerScan) }, () => ({
      range: RADAR_RANGE * Math.sqrt(random.uniform()),
      azimuth: random.uniform(0, 360),
    }));
    return random.shuffle([...echoes, ...clutter].filter(({ range }) => range <= RADAR_RANGE));
  }
}

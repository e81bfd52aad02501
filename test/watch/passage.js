// Draws a boat's passage with one ship on a collision course, and writes what its instruments say.
// Points and velocities are [east, north].
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import geographiclib from "geographiclib-geodesic";
import { ais, hhmmss, place, position, rmc, sentence } from "../formats/support/nmea.js";

export const EPOCH = 1790000000;
export const [SIGHTED, TROUBLE, MEETING] = [60, 260, 420];
export const BEACON = "972000001";
const KNOT = 1852 / 3600;
const SCAN = 2;
const DEGREE = Math.PI / 180;

export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
export const size = (a) => Math.hypot(...a);
const toward = (course, length) => [Math.sin, Math.cos].map((f) => length * f(course * DEGREE));
const courseOf = ([east, north]) => (Math.atan2(east, north) / DEGREE + 360) % 360;
const ramp = (t, from, seconds) => Math.min(Math.max((t - from) / seconds, 0), 1);

/** A plotter's test: the least range within twelve minutes, or Infinity for what is not closing. */
export function leastRange(away, velocity, time = 720) {
  const when = -(away[0] * velocity[0] + away[1] * velocity[1]) / size(velocity) ** 2;
  return when > 0 ? size(plus(away, velocity, Math.min(when, time))) : Infinity;
}

/** Each gives a course and a speed at a time, from the first ones. */
const MANOEUVRES = {
  steady: (_, course, speed) => [course, speed],
  turns: (t, course, speed) => [course + 90 * ramp(t, 120, 30), speed],
  weaves: (t, course, speed) => [course + 40 * Math.sin(2 * Math.PI * ramp(t, 140, 40)), speed],
  "sets off": (t, course, speed) => [course, speed * ramp(t, 100, 40)],
  "at anchor": (_, course) => [course, 0],
};

const fixTime = (t) => hhmmss(EPOCH + t);
const dated = (t) => sentence(`GPZDA,${fixTime(t)},21,09,2026,00,00`);
const gga = (t, at) => sentence(`GPGGA,${fixTime(t)},${place(at)},1,09,0.9,2.0,M,47.0,M,,`);
const GPS = {
  RMC: (t, at, knots, course) => [rmc(EPOCH + t, at, knots, course)],
  GGA: (t, at) => [dated(t), gga(t, at)],
  "no course": (t, at, knots) => [
    dated(t),
    gga(t, at),
    sentence(`GPVTG,,T,,M,${knots.toFixed(1)},N,,K,A`),
  ],
  "course 25° off": (t, at, knots, course) => [rmc(EPOCH + t, at, knots, (course + 25) % 360)],
};

const SENSED = ["class A", "class B", "TTM", "class A and TTM", "plots", "plots and a blind radar"];
const TROUBLES = ["none", "falls silent", "GPS stops", "AIS stops", "beacon"];

/** The place, velocity and course of a craft at each second. */
function sail(manoeuvre, course, speed) {
  let at = [0, 0];
  return Array.from({ length: MEETING + 1 }, (_, t) => {
    const [heading, pace] = manoeuvre(t, course, speed);
    const velocity = toward(heading, pace);
    at = plus(at, velocity);
    return { at, velocity, heading };
  });
}

const shifted = (path, by) => path.map((state) => ({ ...state, at: plus(state.at, by) }));

export class Passage {
  lines = [];
  plots = [];
  /** The times at which the threat's source put it well within the limits. */
  stated = [];

  /** `index` runs through the kinds, so that a few passages try them all. */
  constructor(random, index) {
    const each = (list, stride = 1) => list[Math.floor(index / stride) % list.length];
    this.random = random;
    this.sensed = each(SENSED);
    this.trouble = each(TROUBLES);
    this.gps = random.pick(Object.keys(GPS));
    this.manoeuvre = random.pick(Object.keys(MANOEUVRES));
    this.origin = [random.uniform(-65, 65), random.uniform(-180, 180)];
    this.own = sail(MANOEUVRES[this.manoeuvre], random.uniform(0, 360), random.uniform(2.5, 8));
    this.threat = this.drawThreat();
    this.others = [0, 1, 2].map((n) => this.drawBystander(n === 0));
    for (let t = 0; t < MEETING; t++) this.tell(t);
  }

  toString() {
    return [this.sensed, this.trouble, this.gps, this.manoeuvre].join("; ");
  }

  /** Returns the paths of the files that have anything in them. */
  write(folder) {
    const [log, plots] = ["boat.nmea", "plots.csv"].map((name) => join(folder, name));
    writeFileSync(log, `${this.lines.join("\n")}\n`);
    if (this.plots.length === 0) return [log];
    writeFileSync(plots, `t,sensor,range,azimuth,sensorLat,sensorLon\n${this.plots.join("\n")}\n`);
    return [log, plots];
  }

  onEarth(at) {
    const { lat2, lon2 } = geographiclib.Geodesic.WGS84.Direct(
      ...this.origin,
      courseOf(at),
      size(at),
    );
    return { lat: lat2, lon: lon2 };
  }

  /** Where a track is, on the passage's plane. */
  placeOf({ lat, lon }) {
    const { azi1, s12 } = geographiclib.Geodesic.WGS84.Inverse(...this.origin, lat, lon);
    return toward(azi1, s12);
  }

  drawThreat() {
    const { random, own } = this;
    const manoeuvre = MANOEUVRES[random.pick(["steady", "steady", "turns"])];
    const path = sail(manoeuvre, random.uniform(0, 360), random.uniform(2, 10));
    if (size(plus(path[MEETING].velocity, own[MEETING].velocity, -1)) < 3) return this.drawThreat();
    return shifted(path, plus(own[MEETING].at, path[MEETING].at, -1));
  }

  /** A vessel that is never near the limits. A moored one lies well inside those of one under way. */
  drawBystander(isMoored) {
    const { random } = this;
    const range = isMoored ? random.uniform(400, 900) : random.uniform(3000, 7000);
    const path = shifted(
      sail(MANOEUVRES.steady, random.uniform(0, 360), isMoored ? 0 : random.uniform(2, 7)),
      toward(random.uniform(0, 360), range),
    );
    const isClear = path.every(({ at, velocity }, t) => {
      const away = plus(at, this.own[t].at, -1);
      const least = leastRange(away, plus(velocity, this.own[t].velocity, -1), 1200);
      return (
        Math.min(least, size(away)) > (isMoored ? 350 : 2500) &&
        size(plus(at, this.threat[t].at, -1)) > 350
      );
    });
    return isClear ? path : this.drawBystander(isMoored);
  }

  near(at, sigma) {
    return at.map((value) => this.random.normal(value, sigma));
  }

  tell(t) {
    const { own, sensed, lines } = this;
    const has = (trouble) => this.trouble === trouble && t >= TROUBLE;
    const { at, velocity } = own[t];
    const here = this.onEarth(this.near(at, 1));
    const compass = own[Math.max(t - 1, 0)].heading;
    lines.push(
      ...(has("GPS stops")
        ? [dated(t)]
        : GPS[this.gps](t, here, size(velocity) / KNOT, courseOf(velocity))),
    );
    lines.push(sentence(`HEHDT,${((compass + 360) % 360).toFixed(1)},T`));
    const isSeen = t >= SIGHTED && !has("falls silent");
    if (!has("AIS stops")) {
      for (const [n, path] of this.others.entries()) {
        if (t % (n === 0 ? 180 : 10) === n) this.announce(t, 1, 211000001 + n, path[t]);
      }
      const [type, every] = sensed === "class B" ? [18, 30] : [1, 10];
      if (isSeen && sensed.startsWith("class") && t % every === 0) {
        this.announce(t, type, 211000000, this.threat[t]);
        this.state(t, this.threat[t].velocity);
      }
    }
    if (this.trouble === "beacon" && t === SIGHTED)
      this.announce(t, 1, Number(BEACON), { at: [9000, 0], velocity: [0, 0] });
    if (t % SCAN !== 0) return;
    if (sensed.includes("TTM") && isSeen) this.tellTarget(t, compass);
    if (sensed.startsWith("plots") && !has("GPS stops")) this.tellPlots(t, here, isSeen);
  }

  state(t, velocity) {
    const away = plus(this.threat[t].at, this.own[t].at, -1);
    if (leastRange(away, plus(velocity, this.own[t].velocity, -1), 650) < 700) this.stated.push(t);
  }

  announce(t, type, mmsi, { at, velocity }) {
    const motion = { knots: size(velocity) / KNOT, course: Math.min(courseOf(velocity), 359.9) };
    const second = (EPOCH + t) % 60;
    this.lines.push(
      ...ais(position({ type, mmsi, ...this.onEarth(this.near(at, 3)), ...motion, second })),
    );
  }

  sight(t, { at }) {
    const away = plus(at, this.own[t].at, -1);
    return [
      Math.abs(this.random.normal(size(away), 15)),
      this.random.normal(courseOf(away) + 360, 0.5) % 360,
    ];
  }

  /** A radar's own track, whose velocity lags by 20 s. */
  tellTarget(t, compass) {
    const [range, bearing] = this.sight(t, this.threat[t]);
    const velocity = this.near(this.threat[t - 20].velocity, 0.3);
    const relative = (bearing - this.own[t].heading + 720) % 360;
    const motion = `${(size(velocity) / KNOT).toFixed(1)},${courseOf(velocity).toFixed(1)}`;
    this.lines.push(
      sentence(
        `RATTM,01,${(range / 1852).toFixed(3)},${relative.toFixed(1)},R,${motion},T,,,N,,T,,,A`,
      ),
    );
    if (this.sensed === "TTM" && compass === this.own[t].heading) this.state(t, velocity);
  }

  tellPlots(t, here, isSeen) {
    const scan = (sensor, paths) => {
      for (const path of paths.filter(() => this.random.chance(0.9))) {
        this.plots.push([EPOCH + t, sensor, ...this.sight(t, path[t]), here.lat, here.lon]);
      }
    };
    scan("radar", isSeen ? [this.threat, ...this.others] : this.others);
    if (this.sensed.includes("blind")) scan("second", this.others);
  }
}

// Craft on the ellipsoid, with GeographicLib's geodesics as the truth.
import assert from "node:assert/strict";
import geographiclib from "geographiclib-geodesic";

const { WGS84 } = geographiclib.Geodesic;

export const KNOT = 1852 / 3600;
export const MARINE = {
  area: [-55000, -55000, 55000, 55000],
  motion: { maxSpeed: 25, maxAcceleration: 0.5 },
};

/** The place so many metres away, with the course on which one arrives. */
export function travel({ lat, lon }, course, metres) {
  const { lat2, lon2, azi2 } = WGS84.Direct(lat, lon, course, metres);
  return { lat: lat2, lon: lon2, course: (azi2 + 360) % 360 };
}

export function sight(from, to) {
  const { s12, azi1 } = WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  return { range: s12, azimuth: (azi1 + 360) % 360 };
}

export const voyage = (start, course, speed) => (t) => ({
  ...travel(start, course, speed * t),
  speed,
});
export const anywhere = (random) => ({
  lat: random.uniform(-80, 80),
  lon: random.uniform(-180, 180),
});

/** A position with an error of `sigma` metres along each axis. */
export function fix(random, place, sigma) {
  const { lat, lon } = travel(
    place,
    random.uniform(0, 360),
    Math.hypot(random.normal(0, sigma), random.normal(0, sigma)),
  );
  return { lat, lon };
}

/** Some track has the craft's place, speed and course. Returns it. */
export function assertFollowed(tracks, truth, { metres = 30, share = 0.05, degrees = 3 } = {}) {
  const track = tracks.find((each) => sight(truth, each).range < metres);
  assert.ok(track, `no track at ${JSON.stringify(truth)}`);
  const turn = Math.abs(((track.course - truth.course + 540) % 360) - 180);
  assert.ok(
    Math.abs(track.speed / truth.speed - 1) < share && turn < degrees,
    `${track.speed} m/s on ${track.course}° at ${track.t} s, for ${JSON.stringify(truth)}`,
  );
  return track;
}

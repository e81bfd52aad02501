import assert from "node:assert/strict";
import { test } from "node:test";
import geodesic from "geographiclib-geodesic";
import { Random } from "../../dist/lab/random.js";
import { Plane, RADIANS, scaleAt, sighted } from "../../dist/model/geodesy.js";

const earth = geodesic.Geodesic.WGS84;
const ORIGINS = [
  [0, 0],
  [50.8, -1.1],
  [-17, 179.9],
  [78, 15],
  [89.5, -120],
  [-90, 0],
];

test("places come back from the plane to a millimetre, at 180° and at the poles", () => {
  const random = new Random(1);
  for (const [lat, lon] of ORIGINS) {
    const plane = new Plane({ lat, lon });
    for (let trial = 0; trial < 200; trial++) {
      const { lat2, lon2 } = earth.Direct(
        lat,
        lon,
        random.uniform(0, 360),
        random.logUniform(1, 3e6),
      );
      const { x, y } = plane.project(lat2, lon2);
      const back = plane.unproject(x, y);
      assert.ok(earth.Inverse(lat2, lon2, back.lat, back.lon).s12 < 1e-3);
    }
  }
});

test("a plot from a site anywhere on earth lands where GeographicLib puts it", () => {
  const random = new Random(2);
  for (const [lat, lon] of ORIGINS) {
    const plane = new Plane({ lat, lon });
    for (let trial = 0; trial < 200; trial++) {
      const radar = earth.Direct(lat, lon, random.uniform(0, 360), random.uniform(0, 1.9e7));
      const [azimuth, range] = [random.uniform(0, 360), random.uniform(0, 2e5)];
      const target = earth.Direct(radar.lat2, radar.lon2, azimuth, range);
      const site = plane.project(radar.lat2, radar.lon2);
      const expected = plane.project(target.lat2, target.lon2);
      const { x, y } = sighted(plane, site, azimuth * RADIANS + site.north, range);
      const error = Math.hypot(x - expected.x, y - expected.y) / expected.scale;
      assert.ok(error < 1e-4 * range + 1e-3, `${error} m`);
      assert.ok(Math.abs(scaleAt(plane, site) / site.scale - 1) < 2e-5);
    }
  }
});

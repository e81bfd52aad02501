import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { inflateRawSync } from "node:zlib";
import { feature } from "topojson-client";
import { unpackCoast } from "../../dist/viewer/packed-coast.js";
import { COAST_FILE } from "../../dist/viewer/page-file.js";

test("the packed coast has every point of the atlas", () => {
  const world = createRequire(import.meta.url)("world-atlas/land-10m.json");
  const [{ geometry }] = feature(world, world.objects.land).features;
  const expected = geometry.coordinates.flat();
  const found = [...unpackCoast(inflateRawSync(readFileSync(COAST_FILE)))];
  assert.deepEqual(
    found.map((ring) => ring.length),
    expected.map((ring) => ring.length),
  );
  const isSame = (ring, index) =>
    ring.every(
      ({ lon, lat }, at) => lon === expected[index][at][0] && lat === expected[index][at][1],
    );
  assert.ok(found.length > 4000 && found.every(isSame));
});

// Packs Natural Earth's 1:10 million land, from world-atlas, into a fifth of its size as TopoJSON.
import { readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { feature } from "topojson-client";
import { packCoast } from "../dist/viewer/packed-coast.js";

const world = JSON.parse(readFileSync("node_modules/world-atlas/land-10m.json", "utf8"));
// With this transform, the points stay on the atlas's grid of whole numbers.
const onGrid = { ...world, transform: { scale: [1, 1], translate: [0, 0] } };
const { features } = feature(onGrid, world.objects.land);
const rings = features.flatMap(({ geometry }) => geometry.coordinates.flat());
writeFileSync("dist/viewer/coast.bin", deflateRawSync(packCoast(world.transform, rings)));

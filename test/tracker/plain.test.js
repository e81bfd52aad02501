import assert from "node:assert/strict";
import { CRAFT, trackPlainScene } from "./plain-scene.js";
import { testDraws } from "./support.js";

for (const craft of CRAFT) {
  testDraws(`${craft.name} are tracked at any rate and noise`, 12, (_, seed) => {
    const { idf1, drawn } = trackPlainScene(craft, seed);
    assert.ok(idf1 >= 0.9, JSON.stringify({ idf1, ...drawn }));
  });
}

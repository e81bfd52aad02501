// A lidar's clusters come in typed arrays, and the tracks go on in typed arrays.
import { Tracker } from "decitrack";

const tracker = new Tracker({
  motion: { maxSpeed: 10, maxAcceleration: 3 },
  sensors: { lidar: { period: 0.1, sigma: { position: 0.1 } } },
});
const scan = { t: 0, length: 0, x: new Float32Array(64), y: new Float32Array(64) };

for (let sweep = 0; sweep <= 30; sweep++) {
  scan.t = sweep / 10;
  scan.length = 2;
  scan.x.set([1.5 * scan.t, 20]);
  scan.y.set([5, 8 - scan.t]);
  tracker.pushScan(scan);
  tracker.step(scan.t);
}

const { length, track, x, y } = tracker.trackTable();
for (let i = 0; i < length; i++) {
  console.log(`track ${track[i]} at ${x[i].toFixed(1)}, ${y[i].toFixed(1)}`);
}

// Prints the median of what pushScan and trackTable allocate in the later cycles of 200 targets.
import { Tracker } from "../../dist/index.js";
import { median } from "../../dist/util/statistics.js";
import { growthIn } from "../heap-growth.js";

const tracker = new Tracker({ learn: false, sensors: { lidar: { period: 0.1 } } });
const x = Float32Array.from({ length: 200 }, (_, target) => 500.5 * target);
const scan = { t: 0, x, y: new Float32Array(200), class: "car" };
const [push, read] = [() => tracker.pushScan(scan), () => tracker.trackTable()];
const [pushes, reads] = [[], []];
for (let cycle = 0; cycle < 400; cycle++) {
  scan.t = cycle / 10;
  scan.y.fill(1.1 * scan.t);
  pushes.push(growthIn(push));
  tracker.step(scan.t);
  reads.push(growthIn(read));
}
const [pushBytes, tableBytes] = [pushes, reads].map((bytes) => median(bytes.slice(-100)));
console.log(JSON.stringify({ tracks: read().length, pushBytes, tableBytes }));

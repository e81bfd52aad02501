// A radar and a transponder see one boat. The program owns the clock.
import { Tracker } from "decitrack";

const tracker = new Tracker({
  motion: { maxSpeed: 20, maxAcceleration: 1 },
  sensors: {
    radar: { kind: "polar", period: 2, sigma: { range: 15, azimuth: 0.5 } },
    ais: { kind: "position", period: 10, clutterPerScan: 0 },
  },
});

for (let t = 0; t <= 60; t += 2) {
  const north = 1000 + 5 * t;
  tracker.push({ t, sensor: "radar", range: north, azimuth: 0 });
  if (t % 10 === 0) tracker.push({ t, sensor: "ais", x: 0, y: north, identity: "235000001" });
  tracker.step(t);
}

for (const { identity, speed, sensors } of tracker.tracks()) {
  console.log(`${identity} at ${speed.toFixed(1)} m/s, seen by ${sensors.join(" and ")}`);
}

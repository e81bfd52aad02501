import assert from "node:assert/strict";
import { test } from "node:test";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { CASES } from "../../dist/lab/cases.js";
import { Random } from "../../dist/lab/random.js";
import { Simulation } from "../../dist/lab/simulator.js";
import { learnFrom } from "../../dist/session/learning/learn-profile.js";

async function learn(reports, declarations = []) {
  async function* input() {
    yield declarations;
    yield reports.map((report, serial) => ({ type: "report", report, serial }));
  }
  const notes = [];
  const profile = await learnFrom(input(), (note) => notes.push(note), true);
  parseProfile(profile);
  return { ...profile, notes: notes.join("\n") };
}

const simulate = (profile, options, seconds) =>
  new Simulation(parseProfile(profile), options).advance(seconds).map(({ report }) => report);

const within = (what, found, low, high) =>
  assert.ok(found >= low && found <= high, `${what}: ${found} is not from ${low} to ${high}`);

/** Holds a learnt sensor against the simulated one. `slack` is the sigmas' relative error. */
function resembles(name, learnt, profile, slack = 0.3) {
  const truth = parseProfile(profile).sensors[name];
  const { kind, period, pd, clutterPerScan, sigma } = learnt.sensors[name];
  assert.deepEqual([kind, period], [truth.kind, truth.period]);
  within(`${name} pd`, pd, truth.pd - 0.08, truth.pd + 0.08);
  const clutter = truth.clutterPerScan;
  within(`${name} clutter`, clutterPerScan, 0.45 * clutter - 1, 1.3 * clutter + 1);
  for (const [key, value] of Object.entries(profile.sensors[name].sigma)) {
    within(`${name} ${key}`, sigma[key], (1 - slack) * value, (1 + slack) * value);
  }
}

test("it learns each sensor, the site of a radar, the delays and the motion", async () => {
  const { profile, options } = CASES.convoys;
  const learnt = await learn(simulate(profile, options, 60));
  for (const name of ["camera", "radar", "link"]) resembles(name, learnt, profile);
  within("class accuracy", learnt.sensors.camera.classAccuracy, 0.85, 0.95);
  const [x, y] = learnt.sensors.radar.position;
  within("the radar's site", Math.hypot(x, y + 15000), 0, 30);
  within("maxDelay, for a link up to 4 s late", learnt.maxDelay, 4, 6);
  within("maxSpeed, for 22 m/s", learnt.motion.maxSpeed, 22, 40);
  within("maxAcceleration", learnt.motion.maxAcceleration, 1.5, 7);
  assert.equal(learnt.notes, "");
});

test("a dropout is not taken for missed detections", async () => {
  const { profile, options } = CASES.crossing;
  const learnt = await learn(simulate(profile, { ...options, targets: 40 }, 60));
  resembles("radar", learnt, profile);
  assert.equal(learnt.sensors.radar.position, undefined);
  assert.match(learnt.notes, /"radar": the recording does not tell where it stands/);
});

test("a distant radar tells the speed by its ranges", async () => {
  const { profile, options } = CASES.distant;
  const learnt = await learn(simulate(profile, { ...options, targets: 80 }, 60));
  resembles("radar", learnt, profile);
  within("maxSpeed", learnt.motion.maxSpeed, 18, 40);
});

test("a few targets are found amid 20 times as many false plots", async () => {
  const sigma = { range: 15, azimuth: 0.25, rangeRate: 2 };
  const radar = { kind: "polar", period: 5, pd: 0.7, clutterPerScan: 140, sigma };
  const motion = { maxSpeed: 30, maxAcceleration: 0.1 };
  const profile = { area: [5000, 5000, 13000, 13000], motion, sensors: { radar } };
  const options = { targets: 10, convoyShare: 0, lifetime: Infinity };
  resembles("radar", await learn(simulate(profile, options, 200)), profile, 0.4);
});

test("a crowd does not pass for fast targets, and is given room", async () => {
  const camera = { period: 0.5, pd: 0.8, clutterPerScan: 30, sigma: { position: 6 } };
  const profile = { area: [0, 0, 1200, 1200], sensors: { camera } };
  const learnt = await learn(simulate(profile, { convoyShare: 0, huddle: Infinity }, 15));
  resembles("camera", learnt, profile);
  within("maxSpeed", learnt.motion.maxSpeed, 20, 45);
  within("capacity", learnt.capacity.tracks, 600, 2048);
});

test("a turning antenna's period comes from plots that each have their own time", async () => {
  const random = new Random(1);
  const reports = Array.from({ length: 30 * 12 }, (_, k) => {
    const [turn, target] = [Math.floor(k / 12), k % 12];
    const azimuth = 30 * target + 5;
    return {
      t: 4.8 * (turn + azimuth / 360),
      range: random.normal(20000 + 3000 * target + 400 * turn, 30),
      azimuth: random.normal(azimuth, 0.1),
    };
  });
  const { kind, period, sigma } = (await learn(reports)).sensors.sensor;
  assert.equal(kind, "polar");
  within("period", period, 4.7, 4.9);
  within("range", sigma.range, 24, 36);
});

test("a fixed bearing sensor is kept if it shares a mast, and otherwise named and left out", async () => {
  const finderAt = (position) => {
    const sigma = { azimuth: 0.2 };
    return { kind: "bearing", pd: 0.8, clutterPerScan: 0, position, sigma };
  };
  const camera = { sigma: { position: 5 } };
  const sensors = { camera, mast: finderAt([0, 0]), remote: finderAt([-9000, 7000]) };
  const profile = { area: [-10000, -10000, 10000, 10000], sensors };
  const learnt = await learn(simulate(profile, { targets: 12, companySize: 1 }, 60));
  assert.deepEqual(Object.keys(learnt.sensors), ["camera", "mast"]);
  resembles("mast", learnt, profile);
  assert.match(learnt.notes, /"remote" is left out.*"position"/);
  await assert.rejects(learn([{ t: 0, azimuth: 10 }]), /no sensor is left to track with/);
});

test("targets that never move leave the motion limits out", async () => {
  const { profile, options } = CASES.parked;
  const learnt = await learn(simulate(profile, options, 20));
  assert.equal(JSON.stringify(learnt.motion), "{}");
  assert.match(learnt.notes, /does not tell its maxSpeed, maxAcceleration/);
});

test("a feed's own figures and its domain's limits are lower limits", async () => {
  const sensor = { kind: "position", period: 10, clutterPerScan: 0, sigma: { position: 10 } };
  const reports = Array.from({ length: 60 }, (_, k) => {
    const lon = 179.9999 + 1e-5 * k;
    return { t: 3 * k, sensor: "ais", identity: 1, lat: -17, lon: lon > 180 ? lon - 360 : lon };
  });
  const learnt = await learn(reports, [{ type: "sensor", name: "ais", sensor, domain: "marine" }]);
  assert.equal(learnt.sensors.ais.period, 10);
  assert.equal(learnt.sensors.ais.sigma.position, 10);
  assert.equal(learnt.motion.maxSpeed, 25);
  within("the origin, by the 180th meridian", Math.abs(learnt.origin.lon), 179.999, 180);
});

const declare = (name, sensor, domain) => ({ type: "sensor", name, sensor, domain });

test("less than a scan from radars with no sites is no obstacle", async () => {
  const radar = { kind: "polar", period: 5 };
  const reports = ["a", "b"].flatMap((sensor) =>
    Array.from({ length: 12 }, (_, k) => {
      return { t: 0.01 * k, sensor, trackId: k, range: 9000 * (k + 1), azimuth: k };
    }),
  );
  const learnt = await learn(reports, [declare("a", radar), declare("b", radar)]);
  assert.deepEqual(Object.keys(learnt.sensors), ["a", "b"]);
  assert.match(learnt.notes, /"b": the recording does not tell where it stands.*misplaced/);
});

test("any few reports give a valid profile, or a clear refusal", async () => {
  const random = new Random(1);
  const value = () => random.pick([0, 1, 40, 40.5, 300]);
  const shapes = [
    () => ({ x: value(), y: value() }),
    () => ({ x: value(), y: value(), vx: value(), vy: 0, trackId: random.integer(3) }),
    () => ({ lat: value() / 10, lon: 0, identity: random.integer(3) }),
    () => ({ range: value(), azimuth: value() }),
    () => ({ range: value(), azimuth: value(), identity: random.integer(3) }),
    () => ({ azimuth: value() }),
    () => ({ x: value(), y: value(), count: 3, radius: value() }),
  ];
  for (let round = 0; round < 150; round++) {
    const sensors = Array.from({ length: 1 + random.integer(3) }, () => random.pick(shapes));
    const pace = random.pick([0, 0.3, 1, 4000, 1e6]);
    const reports = Array.from({ length: 1 + random.integer(30) }, (_, k) => {
      const index = random.integer(sensors.length);
      return { t: Math.floor(pace * k), sensor: `s${index}`, ...sensors[index]() };
    });
    const declarations = random.chance(0.5) ? [declare("s0", { period: 2 })] : [];
    await learn(reports, declarations).catch((error) =>
      assert.match(error.message, /^no sensor is left/, `round ${round}: ${error.stack}`),
    );
  }
});

test("one craft that reports often does not set the period of all", async () => {
  const craft = (identity, period) =>
    Array.from({ length: 600 / period }, (_, k) => {
      return { t: k * period, identity, x: 3 * k * period, y: 1000 * identity };
    });
  const reports = [craft(0, 1), craft(1, 10), craft(2, 10), craft(3, 10)].flat();
  assert.equal((await learn(reports.sort((a, b) => a.t - b.t))).sensors.sensor.period, 10);
});

test("late time stamps within a feed's own sigma are not taken for manoeuvres", async () => {
  const random = new Random(1);
  const reports = Array.from({ length: 400 }, (_, k) => {
    const age = random.chance(0.06) ? 0.4 : 0;
    return { t: k / 2, sensor: "adsb", identity: 1, x: 230 * (k / 2 - age), y: 0 };
  });
  const learnt = await learn(reports, [declare("adsb", { sigma: { position: 75 } }, "air")]);
  assert.equal(learnt.motion.maxAcceleration, 8);
});

test("two plots side by side do not shrink the area to nothing", async () => {
  const reports = [0, 5].map((x) => ({ t: x, sensor: "adsb", identity: 1, x, y: 0 }));
  const { area } = await learn(reports, [declare("adsb", {}, "air")]);
  within("the width", area[2] - area[0], 3000, 300_000);
});

const plotsOf = (scans, scan) =>
  Array.from({ length: scans }, (_, k) =>
    scan(2.5 * k).map((plot) => ({ t: 2.5 * k, ...plot })),
  ).flat();
const falsePlots = (random, count) =>
  Array.from({ length: count }, () => ({
    range: random.uniform(100, 6000),
    azimuth: random.uniform(0, 360),
  }));

test("clutter on an empty sea is learnt as clutter, and is named", async () => {
  const random = new Random(1);
  const { sensors, notes } = await learn(plotsOf(150, () => falsePlots(random, 10)));
  within("clutter", sensors.sensor.clutterPerScan, 9, 11);
  assert.equal(sensors.sensor.sigma, undefined);
  assert.match(notes, /taken for clutter/);
});

test("one boat among fifteen false plots a scan teaches its own errors", async () => {
  const random = new Random(1);
  const boat = (t) => ({
    range: random.normal(4000 - 6 * t, 15),
    azimuth: random.normal(40 + t / 50, 0.5),
  });
  const { sigma, clutterPerScan } = (
    await learn(plotsOf(120, (t) => [boat(t), ...falsePlots(random, 15)]))
  ).sensors.sensor;
  within("range", sigma.range, 11, 21);
  within("azimuth", sigma.azimuth, 0.35, 0.7);
  within("clutter", clutterPerScan, 14, 16);
});

test("a detector's threshold is learnt on its own scale", async () => {
  for (const scale of [1, 0.4]) {
    const random = new Random(1);
    const scan = (t) =>
      [0, 1, 2].flatMap((i) => [
        {
          x: random.normal(t, 0.3),
          y: random.normal(50 * i, 0.3),
          confidence: scale * random.uniform(0.8, 1),
        },
        {
          x: random.uniform(0, 300),
          y: random.uniform(-100, 200),
          confidence: scale * random.uniform(0, 0.78),
        },
      ]);
    within(
      "minConfidence",
      (await learn(plotsOf(100, scan))).sensors.sensor.minConfidence / scale,
      0.75,
      0.85,
    );
  }
});

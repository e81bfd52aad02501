// Real processes and a real broker on loopback, with TLS and a login.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Random } from "../../dist/lab/random.js";
import { compare } from "../../dist/lab/score/points.js";
import { Scorer } from "../../dist/lab/score/scorer.js";
import { unpackTracks } from "../../dist/viewer/packed-tracks.js";
import { broker } from "../formats/support/broker.js";
import { LOOPBACK, sink, start, tcpServer, until } from "../formats/support/network.js";
import { file, MAIN } from "../formats/support/reading.js";
import { needs, run } from "../formats/support/tools.js";
import { ORIGIN, PLANE, range, track } from "./support.js";

const MAX_AGE = 2;
const RATE = 4;
/** Only the west board sees target 0. */
const SEEN = { west: [0, 1, 2, 3, 4], middle: [1, 2, 5, 6], east: [3, 4, 5, 6] };
const START = Date.now() / 1000;
const truthAt = (t) => range(7).map((k) => ({ id: `${k}`, x: 1000 * k, y: 8 * (t - START) }));
const pointOf = (each) => ({ id: `${each.track}`, ...PLANE.project(each.lat, each.lon) });

/** Starts the command, and keeps the tracks that it prints by their time. */
function decitrack(t, args, env) {
  const options = { env: { ...process.env, ...env } };
  const child = start(t, process.execPath, [MAIN, ...args, "--out-format", "ndjson"], options);
  child.stdin.on("error", () => {});
  const pictures = new Map();
  let parsed = 0;
  /** All but the newest, which may not be whole yet. */
  child.pictures = () => {
    const end = child.stdout.text.lastIndexOf("\n") + 1;
    for (const line of child.stdout.text.slice(parsed, end).split("\n").slice(0, -1)) {
      const each = JSON.parse(line);
      pictures.set(each.t, [...(pictures.get(each.t) ?? []), each]);
    }
    parsed = end;
    return [...pictures.values()].slice(0, -1);
  };
  child.shows = (isRight) =>
    until(() => [child.pictures().at(-1)].find((last) => last && isRight(last)));
  return child;
}

/** The number of each target's track, from west to east. */
const numbers = (picture) => picture.toSorted((a, b) => a.lon - b.lon).map((each) => each.track);
const isWhole = (picture) =>
  picture.length === 7 &&
  picture.every(({ status }) => status === "confirmed") &&
  picture.flatMap(({ sensors }) => sensors).length === 13;

function gospa(pictures) {
  const scorer = new Scorer(50);
  for (const each of pictures) scorer.add(compare(truthAt(each[0].t), each.map(pointOf), 50));
  return scorer.scores().gospa;
}

async function secureBroker(t) {
  const [cert, key, passwords] = [file("cert.pem"), file("key.pem"), file("passwords", "")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  run("openssl", [
    ...request.split(" "),
    "-addext",
    `subjectAltName=IP:${LOOPBACK}`,
    "-out",
    cert,
    "-keyout",
    key,
  ]);
  run("mosquitto_passwd", ["-b", passwords, "board", "secret"]);
  const mosquitto = await broker(t, [
    `certfile ${cert}`,
    `keyfile ${key}`,
    `password_file ${passwords}`,
  ]);
  const env = {
    DECITRACK_MQTT_USERNAME: "board",
    DECITRACK_MQTT_PASSWORD: "secret",
    DECITRACK_MQTT_CA: cert,
  };
  return { mosquitto, env, url: `mqtts://${mosquitto.at}/decitrack` };
}

test(
  "three boards give one picture, which outlasts the death of each part",
  needs("mosquitto", "openssl"),
  async (t) => {
    const { mosquitto, env, url } = await secureBroker(t);
    const random = new Random(1);
    const startBoard = (name) => {
      const profile = {
        outputHz: RATE,
        origin: PLANE.unproject(1000 * SEEN[name][0], 20_000),
        maxCoast: 30,
        motion: { maxSpeed: 20, maxAcceleration: 1 },
        sensors: {
          eye: { kind: "position", period: 0.2, clutterPerScan: 0, sigma: { position: 5 } },
        },
      };
      const options = ["--profile", file("profile.json", JSON.stringify(profile)), "--no-priority"];
      const child = decitrack(
        t,
        ["run", "--in", "-", ...options, "--out", "-", `${url}/boards?board=${name}`],
        env,
      );
      const scans = setInterval(() => {
        const now = Date.now() / 1000;
        const reports = SEEN[name]
          .map((k) => truthAt(now)[k])
          .map(({ x, y }) => ({
            t: now,
            ...PLANE.unproject(random.normal(x, 5), random.normal(y, 5)),
          }));
        child.stdin.write(reports.map((report) => `${JSON.stringify(report)}\n`).join(""));
      }, 200);
      child.on("exit", () => clearInterval(scans));
      return child;
    };
    const timing = ["--rate", `${RATE}`, "--max-age", `${MAX_AGE}`];
    // It subscribes to its own output too.
    const startCentre = () =>
      decitrack(t, ["fuse", "--in", `${url}/#`, ...timing, "--out", "-", `${url}/fused`], env);

    // One at a time, since starting is most of their work.
    const boards = [];
    for (const name of Object.keys(SEEN)) {
      boards.push(startBoard(name));
      await boards.at(-1).shows(({ length }) => length === SEEN[name].length);
    }
    let centre = startCentre();
    const upper = decitrack(
      t,
      ["fuse", "--in", `${url}/fused`, ...timing, "--level", "2", "--name", "region"],
      env,
    );
    const [{ t: since }] = await centre.shows(isWhole);
    const first = numbers(
      await centre.shows((picture) => picture[0].t >= since + 2 && isWhole(picture)),
    );
    const after = (child, time) => child.pictures().filter(([each]) => each.t >= time);

    await t.test("there is one track for each target, and a lower GOSPA than any board's", () => {
      assert.equal(new Set(first).size, 7);
      const [fused, ...alone] = [centre, ...boards].map((each) => gospa(after(each, since)));
      t.diagnostic(`GOSPA: ${fused.toFixed(1)} fused, and ${alone.map(Math.round)} alone`);
      assert.ok(fused < Math.min(...alone));
    });

    await t.test("a restart of the broker loses no track", async () => {
      const [{ t: stopped }] = await centre.shows(isWhole);
      await mosquitto.stop();
      await centre.shows(
        ([each]) => each.t > stopped + MAX_AGE + 0.5 && each.status === "coasting",
      );
      await mosquitto.start();
      await centre.shows(isWhole);
      for (const picture of after(centre, stopped)) assert.deepEqual(numbers(picture), first);
    });

    await t.test(
      "a board that is killed ages out, and joins again when it is started",
      async () => {
        await boards[0].stop("SIGKILL");
        const without = await centre.shows(
          (picture) =>
            picture.length === 6 && picture.every(({ sensors }) => !sensors.includes("west")),
        );
        assert.deepEqual(numbers(without), first.slice(1));
        startBoard("west");
        assert.deepEqual(numbers(await centre.shows(isWhole)).slice(1), first.slice(1));
      },
    );

    await t.test(
      "a centre that is killed and started leaves the numbers above it as they were",
      async () => {
        const above = numbers(await upper.shows(isWhole));
        await centre.stop("SIGKILL");
        centre = startCentre();
        const [{ t: back }] = await centre.shows(isWhole);
        const picture = await upper.shows(
          (each) => isWhole(each) && each.every(({ lastSeen }) => lastSeen > back),
        );
        assert.deepEqual(numbers(picture), above);
      },
    );
  },
);

test(
  "a centre hears its own tiles only, shows them on the page, and counts at the end",
  needs("mosquitto"),
  async (t) => {
    const url = `mqtt://${(await broker(t)).at}/boards`;
    const board = await sink(t, `${url}?board=a&zoom=6`);
    const tracks = [track(1, 0, 0, ORIGIN), track(2, 0, 0, { lat: 60, lon: -10 })];
    const outputs = setInterval(() => board.write(Date.now() / 1000, tracks), 100);
    t.after(() => clearInterval(outputs));
    const stats = file("stats.json");
    const centre = decitrack(t, [
      "fuse",
      "--in",
      url,
      "--quadkey",
      "12",
      "--rate",
      "10",
      "--view",
      "0",
      "--stats",
      stats,
    ]);
    assert.deepEqual(
      (await centre.shows(() => true)).map(({ lon }) => lon),
      [10],
    );
    const [page] = /http:\S+/.exec(centre.stderr.text);
    const { picture } = await (await fetch(new URL("update", page))).json();
    assert.deepEqual(
      [picture.scene.origin, unpackTracks(picture.frame.tracks).length],
      [ORIGIN, 1],
    );
    assert.deepEqual(await centre.stop(), [0, null]);
    const { pictures, messages } = JSON.parse(readFileSync(stats, "utf8"));
    assert.ok(pictures > 1 && messages.used > 0 && messages.rejected === 0);
  },
);

test(
  "a centre corrects the board that is not its reference, and says so",
  needs("mosquitto"),
  async (t) => {
    const url = `mqtt://${(await broker(t)).at}/boards`;
    for (const [name, offset] of Object.entries({ pier: 0, mast: 50 })) {
      const board = await sink(t, `${url}?board=${name}`);
      const tracks = range(12).map((k) => track(k, 100 * k * k + offset, 0));
      const outputs = setInterval(() => board.write(Date.now() / 1000, tracks), 100);
      t.after(() => clearInterval(outputs));
    }
    const stats = file("offsets.json");
    const centre = decitrack(t, [
      "fuse",
      "--in",
      url,
      "--rate",
      "10",
      "--reference",
      "pier",
      "--stats",
      stats,
    ]);
    const picture = await centre.shows((all) => all.every(({ sensors }) => sensors.length === 2));
    assert.deepEqual(
      picture.map(({ x }) => Math.round(Math.sqrt(Math.abs(x)) * 100)).sort((a, b) => a - b),
      range(12).map((k) => 1000 * k),
    );
    assert.deepEqual(await centre.stop(), [0, null]);
    assert.match(centre.stderr.text, /"mast" puts targets 50 m east and 0 m north/);
    assert.deepEqual(Object.keys(JSON.parse(readFileSync(stats, "utf8")).offsets), ["mast"]);
  },
);

test("a board's URL is checked before anything is sent", async (t) => {
  const { port } = await tcpServer(t);
  for (const [url, message] of [
    [`udp://${LOOPBACK}:${port}?board=a`, /a centre listens to mqtt/],
    [`mqtt://${LOOPBACK}:${port}/boards?board=`, /expected a name/],
    [`mqtt://${LOOPBACK}:${port}/boards/{track}?board=a`, /cannot hold/],
    [`mqtt://${LOOPBACK}:${port}/boards?board=a&zoom=40`, /zoom: expected a whole number/],
    [`mqtt://${LOOPBACK}:${port}/boards?board=a&format=csv`, /unknown parameter "format"/],
  ]) {
    await assert.rejects(sink(t, url), { name: "InputError", message });
  }
});

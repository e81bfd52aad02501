import assert from "node:assert/strict";
import { test } from "node:test";
import geodesic from "geographiclib-geodesic";
import { decodeMessage } from "../../dist/formats/centre/message.js";
import { Publisher } from "../../dist/formats/centre/publisher.js";
import { predict } from "../../dist/fusion/centre/moving.js";
import { Tracker } from "../../dist/index.js";
import { Frame } from "../../dist/session/centre/frame.js";
import { assertClose, ORIGIN } from "./support.js";

const earth = geodesic.Geodesic.WGS84;
/** The plane about ORIGIN has a scale of about 4 there. */
const FAR = { lat: -35, lon: 100 };
const MOTION = ["vx", "vy", "covXX", "covXY", "covYY", "covVxVx", "covVxVy", "covVyVy"];

const motionOf = (track) => MOTION.map((field) => track[field]);

function messageOf(t, tracks) {
  const [{ payload }] = new Publisher({ source: "a", level: 0, zoom: 0 }).encode(t, tracks);
  return decodeMessage(payload);
}

/** What a board sends of a boat that goes east from FAR at 10 m/s. */
function sentBy(origin) {
  const tracker = new Tracker({ origin });
  for (let t = 0; t <= 30; t++) {
    const { lat2, lon2 } = earth.Direct(FAR.lat, FAR.lon, 90, 10 * t);
    tracker.push({ t, lat: lat2, lon: lon2, covXX: 25, covYY: 4 });
    tracker.step(t);
  }
  return messageOf(30, tracker.tracks());
}

test("a board sends true metres along east and north, wherever its origin is", () => {
  const [near, far] = [FAR, ORIGIN].map((origin) => sentBy(origin).tracks[0]);
  assertClose([far.vx, far.vy], [10, 0], 0.02);
  assertClose(motionOf(far), motionOf(near), 0.02);
});

test("a centre far from a track moves it, shows it and passes it on in true metres", () => {
  const message = sentBy(FAR);
  const [sent] = message.tracks;
  const frame = new Frame(ORIGIN);
  const [moving] = frame.bringIn(message);
  const track = frame.toTrack(moving);
  assertClose([track.speed, track.course], [Math.hypot(sent.vx, sent.vy), 90], 1e-3);
  assertClose(track.covXX + track.covYY, sent.covXX + sent.covYY, 1e-3);
  assertClose(motionOf(messageOf(30, [track]).tracks[0]), motionOf(sent), 2e-3);
  const later = frame.toTrack({ ...moving, ...predict(moving, 40, 0) });
  assert.ok(
    Math.abs(earth.Inverse(sent.lat, sent.lon, later.lat, later.lon).s12 - 10 * track.speed) < 0.1,
  );
});

import assert from "node:assert/strict";
import { test } from "node:test";
import geodesic from "geographiclib-geodesic";
import { Tracker } from "../../dist/index.js";
import { HARBOUR_PROFILE, Harbour } from "../../dist/lab/harbour/index.js";
import { Plane } from "../../dist/model/geodesy.js";
import { shownShip } from "../../dist/viewer/own-ship.js";
import { TrailLog } from "../../dist/viewer/trail-log.js";

test("far from the origin, own ship points on the plane to where it is going", () => {
  const [origin, place] = [
    { lat: 60, lon: 0 },
    { lat: 62, lon: 20 },
  ];
  const own = shownShip({ place, velocity: [3, 4], heading: 36.87 }, origin);
  const { lat2, lon2 } = geodesic.Geodesic.WGS84.Direct(place.lat, place.lon, 36.87, 100);
  const ahead = new Plane(origin).project(lat2, lon2);
  const azimuthOf = (east, north) => (Math.atan2(east, north) * 180) / Math.PI;
  const expected = azimuthOf(ahead.x - own.x, ahead.y - own.y);
  assert.ok(Math.abs(azimuthOf(...own.velocity) - expected) < 0.1);
  assert.ok(Math.abs(own.heading + own.north - expected) < 0.1);
  assert.equal(shownShip({ place }, undefined), undefined);
});

test("the trails that are kept reach back as far as is asked, and never grow", () => {
  const log = new TrailLog();
  for (let t = 0; t <= 8000; t++) log.add(t, [{ track: 7, x: t, y: -t }]);
  for (const seconds of [120, 600, 3600]) {
    const past = log.past(seconds);
    assert.equal(past.length, 30);
    assert.ok(Math.abs(8000 - seconds - past[0].t) <= seconds / 30);
    for (const { t, tracks, places } of past) assert.deepEqual([tracks, places], [[7], [t, -t]]);
  }
  log.add(5, []);
  assert.deepEqual(log.past(600), [{ t: 5, tracks: [], places: [] }]);
});

test("the harbour gives one track for each craft, and soon warns of the ferry alone", () => {
  const [harbour, tracker] = [new Harbour(), new Tracker(HARBOUR_PROFILE)];
  const warned = new Set();
  for (let t = 0; t <= 40; t++) {
    for (const { report } of harbour.advance(t)) tracker.push(report);
    tracker.step(t);
    for (const { name, warning } of tracker.tracks()) if (warning) warned.add(name);
  }
  const tracks = tracker.tracks();
  assert.deepEqual([...warned], ["PRIDE OF THE SOLENT"]);
  assert.equal(tracks.length, harbour.truth().length);
  for (const { x, y } of harbour.truth()) {
    assert.ok(tracks.some((track) => Math.hypot(track.x - x, track.y - y) < 100));
  }
  const kinds = new Set(tracks.map(({ sensors }) => sensors.join()));
  assert.deepEqual([...kinds].sort(), ["ais", "ais,radar", "radar"]);
});

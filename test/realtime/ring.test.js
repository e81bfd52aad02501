import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Encoder } from "../../dist/intake/encoder.js";
import { parseProfile } from "../../dist/intake/parse-profile.js";
import { MAX_SENSORS } from "../../dist/model/profile.js";
import { ReportField } from "../../dist/model/records.js";
import { channelMemory } from "../../dist/realtime/channel.js";
import { Inbox } from "../../dist/realtime/inbox.js";
import { Ring, ringMemory } from "../../dist/realtime/ring.js";

test("a ring seen from both ends is a bounded queue", () => {
  const moves = fc.array(fc.boolean(), { maxLength: 200, size: "max" });
  const property = fc.property(fc.integer({ min: 1, max: 5 }), moves, (capacity, writes) => {
    const memory = ringMemory(2, capacity);
    const [writer, reader, queue] = [new Ring(memory), new Ring(memory), []];
    for (const [value, isWrite] of writes.entries()) {
      assert.deepEqual([reader.size, writer.isFull], [queue.length, queue.length === capacity]);
      if (isWrite && !writer.isFull) {
        writer.slot(writer.head).set([value, -value]);
        writer.commit();
        queue.push([value, -value]);
      } else if (!isWrite && reader.size > 0) {
        assert.deepEqual([...reader.slot(reader.tail)], queue.shift());
        reader.release();
      }
    }
  });
  fc.assert(property, { seed: 1 });
});

function openInbox(sensors) {
  const profile = parseProfile({ capacity: { reportsPerCycle: 16 }, sensors });
  const ring = new Ring(channelMemory(profile).inbox);
  const inbox = new Inbox(ring);
  const encoder = new Encoder(profile, (record) => inbox.put(record, 0));
  const send = (sensor, count) => {
    for (let k = 0; k < count; k++) encoder.encode({ t: 0, sensor, x: k, y: 0 }, k);
  };
  return { ring, inbox, encoder, send };
}

test("a flood from one sensor is shed and counted, and leaves room for another", () => {
  const { ring, inbox, send } = openInbox({ loud: {}, quiet: {} });
  const settings = ring.size;
  send("loud", 5000);
  const { shed } = inbox;
  assert.equal(shed + ring.size - settings, 5000);
  send("quiet", 200);
  assert.equal(inbox.shed, shed);
});

test("the sensors' and the world's records are never shed, and wait for room", () => {
  const { ring, inbox, encoder, send } = openInbox({});
  send("first", 5000);
  assert.ok(ring.isFull || inbox.shed > 0);
  for (let k = 0; k < ring.capacity; k++) encoder.sensors.declare("second", { period: k + 1 });
  assert.ok(ring.isFull);
  encoder.sensors.declare("third", {});
  inbox.discard();
  inbox.discard();
  assert.deepEqual(new Set(inbox.sensors.keys()), new Set([0, 1, 2, MAX_SENSORS]));
  assert.equal(inbox.shed, 5000);
});

test("records that are gathered reach the loop together, and count against the ring meanwhile", async () => {
  const ring = new Ring(ringMemory(ReportField.Width, 8));
  const inbox = new Inbox(ring);
  inbox.gather();
  for (let serial = 0; serial < 6; serial++) {
    const record = new Float64Array(ReportField.Width);
    record[ReportField.Serial] = serial;
    inbox.put(record, 0);
  }
  assert.deepEqual([ring.size, inbox.shed], [0, 2]);
  await null;
  const serials = [];
  inbox.retire(ring.head, (records, at) => serials.push(records[at + ReportField.Serial]));
  assert.deepEqual(serials, [0, 1, 2, 3]);
});

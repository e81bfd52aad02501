// System tracks in ASTERIX category 062.
import { RADIANS } from "../../model/geodesy.js";
import type { Track } from "../../model/track.js";
import { wholeParameter } from "../../transports/endpoint.js";
import { packed } from "../../transports/messages.js";
import { TargetNumbers } from "../target-numbers.js";
import { DAY, timeOfDay } from "../units.js";
import type { CreateWriter } from "../writer.js";
import { LAYOUTS, type Layout } from "./layouts.js";
import { encodeItems, HEADER_BYTES, type Items } from "./records.js";
import { CLIMB_STEP, FLIGHT_LEVEL } from "./values.js";

const CATEGORY = 62;
/** A block fits a datagram. */
const MAX_BLOCK_BYTES = 1400;
/** Item 040 has sixteen bits. */
const TRACK_NUMBERS = 65535;
const CALL_SIGN_LETTERS = 8;

type Stage = "first" | "going" | "last";

export const createWriter: CreateWriter = ({ parameters }) => {
  const [sac, sic] = ["sac", "sic"].map((key) => wholeParameter(parameters, key, [0, 255]));
  const source = Buffer.from([sac ?? 0, sic ?? 1]);
  const numbers = new TargetNumbers(TRACK_NUMBERS);
  /** When each track was first sent, by its own number. */
  const births = new Map<number, number>();
  return {
    followsTracks: true,
    encode(t, tracks) {
      const { ended, current } = numbers.update(tracks);
      for (const { track, isNew } of current) if (isNew) births.set(track.track, track.t);
      const record = (track: Track, number: number, stage: Stage): Buffer => {
        const items = itemsOf(track, stage);
        items.set("010", source);
        items.set("040", unsigned(2, number));
        items.set("290/TRK", unsigned(1, 4 * (track.t - (births.get(track.track) ?? track.t))));
        // The last word on a track repeats its last estimate, and so that estimate's time.
        const time = timeOfDay(stage === "last" ? track.t : t);
        items.set("070", unsigned(3, Math.round(128 * time) % (128 * DAY)));
        return encodeItems(LAYOUTS.get(CATEGORY) as Layout, items);
      };
      const records = [
        ...ended.map(({ track, number }) => record(track, number, "last")),
        ...current.map(({ track, number, isNew }) =>
          record(track, number, isNew ? "first" : "going"),
        ),
      ];
      for (const { track } of ended) births.delete(track.track);
      return Array.from(packed(records, MAX_BLOCK_BYTES - HEADER_BYTES), (body) =>
        Buffer.concat([unsigned(1, CATEGORY), unsigned(2, HEADER_BYTES + body.length), body]),
      );
    },
  };
};

function itemsOf(track: Track, stage: Stage): Items {
  const { x, y, lat, lon, alt, climb, identity = "", name = "" } = track;
  const items: Items = new Map([
    ["080", status(track, stage)],
    ...velocityItems(track),
    ["500/APC", unsigned(2, 2 * Math.sqrt(track.covXX), 2 * Math.sqrt(track.covYY))],
    ["500/COV", signed(2, 2 * Math.sign(track.covXY) * Math.sqrt(Math.abs(track.covXY)))],
  ]);
  if (Math.max(Math.abs(x), Math.abs(y)) < 2 ** 22) items.set("100", signed(3, 2 * x, 2 * y));
  if (lat !== undefined && lon !== undefined) {
    items.set("105", signed(4, (lat * 2 ** 25) / 180, (lon * 2 ** 25) / 180));
  }
  if (alt !== undefined) items.set("136", signed(2, (4 * alt) / FLIGHT_LEVEL));
  if (climb !== undefined) items.set("220", signed(2, climb / CLIMB_STEP));
  if (track.length !== undefined) items.set("270", outline(track));
  if (/^[\dA-F]{6}$/i.test(identity)) items.set("380/ADR", Buffer.from(identity, "hex"));
  // A plot with no call sign is named by its Mode 3/A code.
  if (/^[0-7]{4}$/.test(name)) items.set("060", unsigned(2, Number.parseInt(name, 8)));
  else if (name !== "") items.set("380/ID", callSign(name));
  return items;
}

/** A velocity and its errors are along true east and north at the target, not the plane's axes. */
function velocityItems(track: Track): [name: string, bytes: Buffer][] {
  const { speed, covVxVx, covVxVy, covVyVy } = track;
  const course = track.course * RADIANS;
  const turn = course - Math.atan2(track.vx, track.vy);
  const sigmaAlong = (x: number, y: number): number =>
    Math.sqrt(Math.max(x * x * covVxVx + 2 * x * y * covVxVy + y * y * covVyVy, 0));
  const [sin, cos] = [Math.sin(turn), Math.cos(turn)];
  return [
    ["185", signed(2, 4 * speed * Math.sin(course), 4 * speed * Math.cos(course))],
    ["500/ATV", unsigned(1, 4 * sigmaAlong(cos, sin), 4 * sigmaAlong(-sin, cos))],
  ];
}

/** MON in the first byte, TSE and TSB in the second, CST in the fourth. */
function status({ sensors, status }: Track, stage: Stage): Buffer {
  const monosensor = sensors.length === 1 ? 0x80 : 0;
  const life = { first: 0x20, going: 0, last: 0x40 }[stage];
  const coasting = status === "coasting" || stage === "last" ? 0x80 : 0;
  return Buffer.from([monosensor | 1, life | 1, 1, coasting]);
}

/** Seven bits each, of metres and of a whole turn. A part's last bit says that another follows. */
function outline({ length = 0, heading = 0, breadth = 0 }: Track): Buffer {
  const metres = (size: number): number => Math.min(Math.ceil(size), 127);
  const turn = Math.round((128 * heading) / 360) & 127;
  return Buffer.from([(metres(length) << 1) | 1, (turn << 1) | 1, metres(breadth) << 1]);
}

/** Six bits a letter. The alphabet has only capitals, digits and the space. */
function callSign(name: string): Buffer {
  const letters = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toUpperCase()
    .replace(/[^A-Z\d]/g, " ")
    .padEnd(CALL_SIGN_LETTERS)
    .slice(0, CALL_SIGN_LETTERS);
  return unsigned(
    6,
    Buffer.from(letters).reduce((bits, code) => 64 * bits + (code & 63), 0),
  );
}

/** Values of `size` bytes each. One beyond the field's range is held at its end. */
function fields(size: number, values: number[], least: number): Buffer {
  const span = 2 ** (8 * size);
  const bytes = Buffer.alloc(size * values.length);
  for (const [index, value] of values.entries()) {
    const held = Math.min(Math.max(Math.round(value), least), least + span - 1);
    bytes.writeUIntBE((held + span) % span, size * index, size);
  }
  return bytes;
}

const unsigned = (size: number, ...values: number[]): Buffer => fields(size, values, 0);
const signed = (size: number, ...values: number[]): Buffer =>
  fields(size, values, -(2 ** (8 * size - 1)));

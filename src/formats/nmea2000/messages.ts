// The parameter groups that place, name or time a craft, as the canboat project documents them.
import { InputError } from "../../util/errors.js";
import type { Hull } from "../ais-hull.js";
import { MESSAGE_TYPE } from "../ais-interval.js";
import { DAY } from "../units.js";

/** In metres, seconds and degrees. A field that is not available is absent. */
export interface Message {
  kind: "ais-position" | "ais-static" | "navigation";
  mmsi?: number;
  name?: string;
  callSign?: string;
  destination?: string;
  shipType?: number;
  hull?: Hull;
  /** The type of AIS message that the group stands for, and a class A vessel's navigational status. */
  type?: number;
  status?: number;
  class?: string;
  /** The second of the minute at which an AIS position was fixed. */
  second?: number;
  /** From own ship's transponder, about itself. */
  isOwn?: boolean;
  /** An aid to navigation that is only on the chart. */
  isVirtual?: boolean;
  lat?: number;
  lon?: number;
  alt?: number;
  speed?: number;
  course?: number;
  heading?: number;
  /** Whether the course or the heading is from magnetic north. */
  isMagnetic?: boolean;
  deviation?: number;
  variation?: number;
  /** Epoch seconds. */
  time?: number;
}

type Fields = Omit<Message, "kind">;

interface Group {
  kind: Message["kind"];
  /** The least that holds the fields that are read. More than 8 takes a fast packet. */
  bytes: number;
  read(data: Buffer): Fields;
}

const ANGLE = 1e-4 * (180 / Math.PI);
const NAME_BYTES = 20;
const CALL_SIGN_BYTES = 7;

/** A field's highest values stand for "not available" and "out of range". */
const within = (value: number, most: number): number | undefined =>
  Math.abs(value) <= most ? value : undefined;
const direction = (data: Buffer, at: number) => within(data.readUInt16LE(at) * ANGLE, 359.999);
const correction = (data: Buffer, at: number) => within(data.readInt16LE(at) * ANGLE, 180);
const speed = (data: Buffer, at: number, per = 100) =>
  within(data.readUInt16LE(at) / per, 0xfffc / per);
const place = (lat: number, lon: number): Fields =>
  Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : {};
const name = (data: Buffer, start: number, end = start + NAME_BYTES): string | undefined =>
  /^[ -?A-~]*/.exec(data.toString("latin1", start, end))?.[0].trim() || undefined;
const callSign = (data: Buffer, start: number) => name(data, start, start + CALL_SIGN_BYTES);

function hull(data: Buffer, at: number): Hull | undefined {
  if (data.length < at + 8) return undefined;
  const [length, breadth, fromStarboard, fromBow] = [0, 2, 4, 6].map((offset) =>
    within(data.readUInt16LE(at + offset) / 10, 1022),
  );
  return { length, breadth, fromStarboard, fromBow };
}

function time(data: Buffer, at: number): number | undefined {
  const [days, seconds] = [data.readUInt16LE(at), data.readUInt32LE(at + 2) / 1e4];
  return days > 0 && days <= 0xfffc && seconds <= DAY + 1 ? days * DAY + seconds : undefined;
}

const aisPlace = (data: Buffer): Fields => ({
  ...place(data.readInt32LE(9) / 1e7, data.readInt32LE(5) / 1e7),
  second: within(data[13] >> 2, 59),
});
const aisMotion = (data: Buffer): Fields => ({
  ...aisPlace(data),
  course: direction(data, 14),
  speed: speed(data, 16),
});
const vesselMotion = (data: Buffer): Fields => ({
  ...aisMotion(data),
  heading: data.length > 22 ? direction(data, 21) : undefined,
});
const vessel = (data: Buffer): Fields => ({
  ...vesselMotion(data),
  // Sent on channel A, sent on channel B, or own data that was not broadcast.
  isOwn: [2, 3, 4].includes(data[20] >> 3),
});
const classA = (data: Buffer): Fields => ({
  ...vessel(data),
  type: MESSAGE_TYPE.classA,
  status: data.length > 25 ? within(data[25] & 15, 14) : undefined,
});
const classB = (data: Buffer): Fields => ({ ...vessel(data), type: MESSAGE_TYPE.classB });
const extendedClassB = (data: Buffer): Fields => ({
  ...vesselMotion(data),
  hull: hull(data, 24),
  type: MESSAGE_TYPE.classB,
  shipType: data[20],
  name: name(data, 32),
});
const voyage = (data: Buffer): Fields => ({
  callSign: callSign(data, 9),
  name: name(data, 16),
  shipType: data[36],
  hull: hull(data, 37),
  destination: name(data, 53) ?? "",
});
const classBDesign = (data: Buffer): Fields => ({
  shipType: data[5],
  callSign: callSign(data, 13),
  hull: hull(data, 20),
});
const aircraft = (data: Buffer): Fields => ({
  type: MESSAGE_TYPE.aircraft,
  ...aisMotion(data),
  speed: speed(data, 16, 10),
  alt: within(data.readInt32LE(21) / 100, 4094),
});
const aid = (data: Buffer): Fields => ({
  ...aisPlace(data),
  type: MESSAGE_TYPE.aid,
  class: "aid",
  isVirtual: (data[22] & 0x40) !== 0,
  // The name follows its length and its encoding, of which 1 is ASCII.
  name: data[27] === 1 ? name(data, 28, 26 + data[26]) : undefined,
});

function satelliteFix(data: Buffer): Fields {
  const degrees = (at: number): number => Number(data.readBigInt64LE(at)) / 1e16;
  const hasFix = data[31] >> 4 !== 0;
  return hasFix ? { time: time(data, 1), ...place(degrees(7), degrees(15)) } : {};
}

const courseAndSpeed = (data: Buffer): Fields => ({
  isMagnetic: (data[1] & 3) === 1,
  course: direction(data, 2),
  speed: speed(data, 4),
});
const heading = (data: Buffer): Fields => ({
  heading: (data[7] & 3) <= 1 ? direction(data, 1) : undefined,
  deviation: correction(data, 3),
  variation: correction(data, 5),
  isMagnetic: (data[7] & 3) === 1,
});

const groupOf =
  (kind: Group["kind"]) =>
  (bytes: number, read: Group["read"]): Group => ({ kind, bytes, read });
const position = groupOf("ais-position");
const particulars = groupOf("ais-static");
const navigation = groupOf("navigation");

const GROUPS = new Map<number, Group>([
  [126992, navigation(8, (data) => ({ time: time(data, 2) }))],
  [127250, navigation(8, heading)],
  [127258, navigation(6, (data) => ({ variation: correction(data, 4) }))],
  [129025, navigation(8, (data) => place(data.readInt32LE(0) / 1e7, data.readInt32LE(4) / 1e7))],
  [129026, navigation(6, courseAndSpeed)],
  [129029, navigation(32, satelliteFix)],
  [129033, navigation(6, (data) => ({ time: time(data, 0) }))],
  [129038, position(21, classA)],
  [129039, position(21, classB)],
  [129040, position(21, extendedClassB)],
  [129041, position(23, aid)],
  [129794, particulars(37, voyage)],
  [129798, position(25, aircraft)],
  [129809, particulars(9, (data) => ({ name: name(data, 5) }))],
  [129810, particulars(9, classBDesign)],
]);

/** How a group travels, or undefined for one that is not read. */
export function framingOf(pgn: number): "single" | "fast" | undefined {
  const group = GROUPS.get(pgn);
  return group && (group.bytes > 8 ? "fast" : "single");
}

export function decodeMessage(pgn: number, data: Buffer): Message {
  const { kind, bytes, read } = GROUPS.get(pgn) as Group;
  if (data.length < bytes) throw new InputError(`PGN ${pgn}: the message is cut short`);
  const mmsi = kind === "navigation" ? undefined : within(data.readUInt32LE(1), 2 ** 30);
  return { kind, mmsi: mmsi || undefined, ...read(data) };
}

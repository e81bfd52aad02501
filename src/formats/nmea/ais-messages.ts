// The AIS messages that place or name a craft, as Recommendation ITU-R M.1371 lays them out.
import { InputError } from "../../util/errors.js";
import { type Hull, hullAround } from "../ais-hull.js";
import { bitsAt, signed, textAt } from "../bits.js";
import { KNOT } from "../units.js";

export interface AisMessage {
  type: number;
  mmsi: number;
  lat?: number;
  lon?: number;
  speed?: number;
  course?: number;
  /** From true north. */
  heading?: number;
  alt?: number;
  /** The second of the minute at which the position was fixed. */
  second?: number;
  /** A class A vessel's navigational status, such as 1 for "at anchor". */
  status?: number;
  shipType?: number;
  name?: string;
  callSign?: string;
  destination?: string;
  hull?: Hull;
}

type DecodedAis = AisMessage & { isPosition: boolean };

interface Field {
  start: number;
  bits: number;
  /** Counts to one of the field's units. */
  per?: number;
  unit?: number;
  isSigned?: boolean;
  /** Values beyond this, in its units, say "not available". */
  most: number;
}

/** What a layout gives only the first bit of. */
type Placed = "name" | "callSign" | "destination" | "hull";
type Quantity = Exclude<keyof AisMessage, "type" | "mmsi" | Placed>;
type Layout = { fields: Partial<Record<Quantity, Field>> } & Partial<Record<Placed, number>>;

const place = (start: number): Layout["fields"] => ({
  lon: { start, bits: 28, per: 600000, isSigned: true, most: 180 },
  lat: { start: start + 28, bits: 27, per: 600000, isSigned: true, most: 90 },
  course: { start: start + 55, bits: 12, per: 10, most: 359.9 },
});
const speed = (start: number): Field => ({ start, bits: 10, per: 10, unit: KNOT, most: 102.2 });
const second = (start: number): Field => ({ start, bits: 6, most: 59 });
const heading = (start: number): Field => ({ start, bits: 9, most: 359 });
const shipType = (start: number): Field => ({ start, bits: 8, most: 99 });

const CLASS_A: Layout = {
  fields: {
    status: { start: 38, bits: 4, most: 14 },
    speed: speed(50),
    ...place(61),
    heading: heading(128),
    second: second(137),
  },
};
const CLASS_B: Layout = {
  fields: { speed: speed(46), ...place(57), heading: heading(124), second: second(133) },
};

/** By message type, with the part of type 24 after it. */
const LAYOUTS: Record<string, Layout> = {
  1: CLASS_A,
  2: CLASS_A,
  3: CLASS_A,
  5: { callSign: 70, name: 112, hull: 240, destination: 302, fields: { shipType: shipType(232) } },
  9: {
    fields: {
      alt: { start: 38, bits: 12, most: 4094 },
      speed: { start: 50, bits: 10, unit: KNOT, most: 1022 },
      ...place(61),
      second: second(128),
    },
  },
  18: CLASS_B,
  19: { name: 143, hull: 271, fields: { ...CLASS_B.fields, shipType: shipType(263) } },
  "24/0": { name: 40, fields: {} },
  "24/1": { callSign: 90, hull: 132, fields: { shipType: shipType(40) } },
  27: {
    fields: {
      lon: { start: 44, bits: 18, per: 600, isSigned: true, most: 180 },
      lat: { start: 62, bits: 17, per: 600, isSigned: true, most: 90 },
      speed: { start: 79, bits: 6, unit: KNOT, most: 62 },
      course: { start: 85, bits: 9, most: 359 },
    },
  },
};

const FIELD_LISTS = new Map(
  Object.values(LAYOUTS).map((layout) => [
    layout,
    Object.entries(layout.fields) as [Quantity, Field][],
  ]),
);

const NAME_LETTERS = 20;
const CALL_SIGN_LETTERS = 7;

/** Undefined for a type that says nothing of a craft. A field that is not available is absent. */
export function decodeAis(payload: string): DecodedAis | undefined {
  if (!/^[0-W`-w]*$/.test(payload)) throw new InputError("AIS: a character outside its alphabet");
  const units: number[] = [];
  for (let at = 0; at < payload.length; at++) {
    const code = payload.charCodeAt(at);
    units.push(code - (code < 96 ? 48 : 56));
  }
  const read = (start: number, bits: number): number => {
    if (start + bits <= 6 * units.length) return bitsAt(units, 6, start, bits);
    throw new InputError(`AIS: a message of type ${units[0]} is cut short`);
  };
  const type = units[0];
  const layout: Layout | undefined = LAYOUTS[type === 24 ? `24/${read(38, 2)}` : type];
  if (layout === undefined) return undefined;
  const message: DecodedAis = { type, mmsi: read(8, 30), isPosition: "lat" in layout.fields };
  for (const [key, field] of FIELD_LISTS.get(layout) ?? []) {
    const counts = read(field.start, field.bits);
    const value = (field.isSigned ? signed(counts, field.bits) : counts) / (field.per ?? 1);
    if (Math.abs(value) <= field.most) message[key] = value * (field.unit ?? 1);
  }
  if (layout.name !== undefined)
    message.name = textAt(units, 6, layout.name, NAME_LETTERS) || undefined;
  const { callSign, destination, hull } = layout;
  if (callSign) message.callSign = textAt(units, 6, callSign, CALL_SIGN_LETTERS) || undefined;
  if (destination) message.destination = textAt(units, 6, destination, NAME_LETTERS);
  if (hull !== undefined) {
    const [bow, stern] = [read(hull, 9), read(hull + 9, 9)];
    message.hull = hullAround(bow, stern, read(hull + 18, 6), read(hull + 24, 6));
  }
  return message;
}

const CLASSES: [first: number, last: number, label: string][] = [
  [30, 30, "fishing"],
  [31, 32, "tug"],
  [33, 35, "service"],
  [36, 36, "sailing"],
  [37, 37, "pleasure"],
  [40, 49, "high-speed"],
  [52, 52, "tug"],
  [50, 59, "service"],
  [60, 69, "passenger"],
  [70, 79, "cargo"],
  [80, 89, "tanker"],
];

export const classOfShip = (type: number): string | undefined =>
  CLASSES.find(([first, last]) => type >= first && type <= last)?.[2];

// Makes ASTERIX and packet captures, with none of the product's code.

/** A big-endian field, in two's complement if the value is negative. */
export function field(size, value) {
  const digits = BigInt.asUintN(8 * size, BigInt(Math.round(value))).toString(16);
  return Buffer.from(digits.padStart(2 * size, "0"), "hex");
}

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Presence bits and items, from items by their field reference numbers. */
export function record(items) {
  const numbers = Object.keys(items).filter((number) => items[number] !== undefined);
  const presence = Buffer.alloc(Math.ceil(numbers.at(-1) / 7), 1);
  presence[presence.length - 1] = 0;
  for (const number of numbers)
    presence[Math.floor((number - 1) / 7)] |= 0x80 >> ((number - 1) % 7);
  return bytes(presence, ...numbers.map((number) => items[number]));
}

export function block(category, ...records) {
  const body = bytes(...records);
  return bytes([category], field(2, 3 + body.length), body);
}

const time = (t) => field(3, 128 * t);
const hex = (text) => text && Buffer.from(text, "hex");
const letters = (name) =>
  name &&
  field(
    6,
    Buffer.from(name.padEnd(8)).reduce((all, code) => 64 * all + (code & 63), 0),
  );

/** Category 048. */
export const plot = ({ sic = 2, t, miles = 10, azimuth = 90, type = 2, ...more }) =>
  record({
    1: [1, sic],
    2: time(t),
    3: [(type << 5) | 1, 0],
    4: bytes(field(2, 256 * miles), field(2, (azimuth * 2 ** 16) / 360)),
    5: more.code && field(2, Number.parseInt(more.code, 8)),
    6: more.level === undefined ? undefined : field(2, (4 * more.level) & 0x3fff),
    7: [0x60, 5, 200],
    8: hex(more.address),
    9: letters(more.name),
    10: bytes([1], Buffer.alloc(8, 0x40)),
    11: more.number && field(2, more.number),
  });

/** Category 034. */
export const northMark = ({ sic = 2, t, period, site }) =>
  record({
    1: [1, sic],
    2: [1],
    3: time(t),
    5: period && field(2, 128 * period),
    11: site && bytes(field(2, site.alt), ...degrees(site, 3, 23)),
  });

const degrees = ({ lat, lon }, size, bits) =>
  [lat, lon].map((angle) => field(size, (angle * 2 ** bits) / 180));

/** Category 062. */
export const systemTrack = ({ t, number, vx = 0, vy = 0, level = 0, isCoasting, ...at }) =>
  record({
    1: [1, 62],
    4: time(t),
    5: bytes(...degrees(at, 4, 25)),
    7: bytes(field(2, 4 * vx), field(2, 4 * vy)),
    11: at.address && record({ 1: hex(at.address), 2: letters(at.name) }),
    12: field(2, number),
    13: [1, 1, 1, isCoasting ? 0x80 : 0],
    14: record({ 1: [4], 5: [0, 8] }),
    17: field(2, 4 * level),
  });

/** Category 021. */
export const adsbReport = ({ t, address, name, speed = 0, course = 0, level = 0, ...at }) =>
  record({
    1: [1, 21],
    2: [1, 0],
    5: time(t),
    6: bytes(...degrees(at, 3, 23)),
    7: at.isFine ? bytes(...degrees(at, 4, 30)) : undefined,
    11: hex(address),
    21: field(2, 4 * level),
    26: bytes(field(2, (speed * 2 ** 14) / 1852), field(2, (course * 2 ** 16) / 360)),
    29: letters(name),
  });

const pair = (size, step, ...values) => bytes(...values.map((value) => field(size, value / step)));
const labelled = (name) => name && bytes([0], letters(name));

/** Category 001, as a track if it has a number. */
export function oldPlot({ t, miles = 10, azimuth = 90, number, code = "1234", level = 0 }) {
  const sight = bytes(field(2, 128 * miles), field(2, (azimuth * 2 ** 16) / 360));
  const [modeA, modeC] = [field(2, Number.parseInt(code, 8)), field(2, 4 * level)];
  const clock = t === undefined ? undefined : field(2, 128 * t);
  return number === undefined
    ? record({ 1: [1, 1], 2: [0x20], 3: sight, 4: modeA, 5: modeC, 7: clock })
    : record({ 1: [1, 1], 2: [0xa0], 3: field(2, number), 4: sight, 7: modeA, 8: modeC, 9: clock });
}

/** Category 002. */
export const oldNorthMark = ({ t, period = 4 }) =>
  record({ 1: [1, 1], 2: [1], 4: time(t), 5: field(2, 128 * period) });

/** Category 010. */
export const surfaceReport = ({ t, x = 0, y = 0, vx = 0, vy = 0, number = 1, level = 0, ...at }) =>
  record({
    1: [1, 10],
    2: [1],
    3: [0x20],
    4: time(t),
    5: at.isFine ? bytes(...degrees(at, 4, 31)) : undefined,
    7: pair(2, 1, x, y),
    9: pair(2, 1 / 4, vx, vy),
    10: field(2, number),
    13: hex(at.address),
    14: labelled(at.name),
    17: field(2, 4 * level),
    22: [4, 4, 0, 0],
  });

/** Category 020. */
export const multilateration = ({
  t,
  x = 0,
  y = 0,
  vx = 0,
  vy = 0,
  number = 1,
  level = 0,
  ...at
}) =>
  record({
    1: [1, 20],
    2: [0x41, 0],
    3: time(t),
    4: at.isFine ? bytes(...degrees(at, 4, 25)) : undefined,
    5: pair(3, 1 / 2, x, y),
    6: field(2, number),
    9: pair(2, 1 / 4, vx, vy),
    10: field(2, 4 * level),
    12: hex(at.address),
    13: labelled(at.name),
    19: record({ 2: Buffer.alloc(6, 1), 3: [0, 9] }),
    20: [2, 0, 7],
  });

export const PORT = 8600;
/** The start of the day on which captures are made. */
export const DAY_START = Date.UTC(2024, 2, 14) / 1000;

export const udp = (payload, port = PORT) =>
  bytes(field(2, 50000), field(2, port), field(2, 8 + payload.length), [0, 0], payload);

export const ipv4 = (body, { id = 1, offset = 0, hasMore = false } = {}) =>
  bytes(
    ...[[0x45, 0], field(2, 20 + body.length), field(2, id)],
    ...[field(2, (hasMore ? 0x2000 : 0) + offset / 8), [64, 17, 0, 0]],
    ...[[192, 0, 2, 1, 192, 0, 2, 2], body],
  );

export const ethernet = (ip, types = [0x0800]) =>
  bytes(Buffer.alloc(12, 2), ...types.map((type) => field(2, type)), ip);

export const frame = (payload, port) => ethernet(ipv4(udp(payload, port)));

const words = (...values) => bytes(...values.map((value) => field(4, value)));

/** Big-endian, so that the conversions of editcap give the other order. */
export function pcap(frames, { linkType = 1, second = DAY_START + 43200 } = {}) {
  const packets = frames.map((each) => bytes(words(second, 0, each.length, each.length), each));
  return bytes(words(0xa1b2c3d4, 0x20004, 0, 0, 65535, linkType), ...packets);
}

export function pcapng(frames) {
  const wrap = (type, body) => {
    const padded = bytes(body, Buffer.alloc(-body.length & 3));
    return bytes(words(type, padded.length + 12), padded, words(padded.length + 12));
  };
  const microseconds = field(8, 1e6 * (DAY_START + 43200));
  return bytes(
    wrap(0x0a0d0d0a, words(0x1a2b3c4d, 0x10000, -1, -1)),
    wrap(1, words(0x10000, 65535)),
    ...frames.map((each) =>
      wrap(6, bytes(words(0), microseconds, words(each.length, each.length), each)),
    ),
  );
}

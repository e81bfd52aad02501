// Makes NMEA 0183, with none of the product's code.

const sum = (body) =>
  Buffer.from(body)
    .reduce((all, byte) => all ^ byte, 0)
    .toString(16)
    .toUpperCase()
    .padStart(2, "0");

export const sentence = (body, mark = "$") => `${mark}${body}*${sum(body)}`;
export const tagBlock = (tags) => `\\${tags}*${sum(tags)}\\`;

const iso = (t) => new Date(Math.round(1000 * t)).toISOString();
export const hhmmss = (t) => iso(t).slice(11, 22).replaceAll(":", "");

function minutes(angle, digits, sides) {
  const size = Math.abs(angle);
  const text = (100 * Math.floor(size) + 60 * (size % 1)).toFixed(5).padStart(digits + 8, "0");
  return `${text},${sides[angle < 0 ? 1 : 0]}`;
}

export const place = ({ lat, lon }) => `${minutes(lat, 2, "NS")},${minutes(lon, 3, "EW")}`;

export function rmc(t, at, knots = 0, course = 0) {
  const date = iso(t).slice(2, 10).split("-").reverse().join("");
  const motion = `${knots.toFixed(1)},${course.toFixed(1)}`;
  return sentence(`GPRMC,${hhmmss(t)},A,${place(at)},${motion},${date},,`);
}

/** Armours fields, each a count of bits and a whole number or text. */
export function payload(fields) {
  const bitsOf = (count, value) =>
    typeof value === "string"
      ? Array.from(value.padEnd(count / 6, "@"), (letter) => bitsOf(6, letter.charCodeAt(0))).join(
          "",
        )
      : BigInt.asUintN(count, BigInt(Math.round(value)))
          .toString(2)
          .padStart(count, "0");
  const bits = fields.map(([count, value = 0]) => bitsOf(count, value)).join("");
  const codes = bits.match(/.{1,6}/g).map((unit) => Number.parseInt(unit.padEnd(6, "0"), 2));
  const text = String.fromCharCode(...codes.map((code) => code + (code < 40 ? 48 : 56)));
  return { text, fill: 6 * codes.length - bits.length };
}

/** The sentences of one AIS message. */
export function ais(fields, { address = "AIVDM", sequence = 1 } = {}) {
  const { text, fill } = payload(fields);
  return text.match(/.{1,60}/g).map((part, index, { length }) => {
    const frame = `${length},${index + 1},${length > 1 ? sequence : ""},A`;
    return sentence(`${address},${frame},${part},${index === length - 1 ? fill : 0}`, "!");
  });
}

const head = (type, mmsi) => [[6, type], [2], [30, mmsi]];

const hull = ({ sides = [] }) => [9, 9, 6, 6].map((bits, side) => [bits, sides[side]]);

/** The fields of a position report of type 1, 2, 3, 9, 18, 19 or 27. */
export function position(vessel) {
  const { type = 1, mmsi, lat, lon, knots = 0, course = 0, second = 60 } = vessel;
  const start = head(type, mmsi);
  if (type === 27) {
    return [...start, [6], [18, 600 * lon], [17, 600 * lat], [6, knots], [9, course], [2]];
  }
  const speed = [10, type === 9 ? knots : 10 * knots];
  const fix = [speed, [1], [28, 6e5 * lon], [27, 6e5 * lat], [12, 10 * course]];
  if (type === 9) return [...start, [12, vessel.alt], ...fix, [6, second], [34]];
  const end = [
    [9, vessel.heading ?? 511],
    [6, second],
  ];
  if (type === 18) return [...start, [8], ...fix, ...end, [29]];
  if (type !== 19) return [...start, [4, vessel.status], [8], ...fix, ...end, [25]];
  return [
    ...start,
    [8],
    ...fix,
    ...end,
    [4],
    [120, vessel.name],
    [8, vessel.shipType],
    ...hull(vessel),
    [11],
  ];
}

export const voyage = ({ mmsi, name, shipType, sides, callSign, destination }) => [
  ...head(5, mmsi),
  ...[[32], [42, callSign], [120, name], [8, shipType], ...hull({ sides })],
  ...[[32], [120, destination], [2]],
];

export const classBName = ({ mmsi, name }) => [...head(24, mmsi), [2, 0], [120, name]];
export const classBType = ({ mmsi, shipType, sides, callSign }) => [
  ...head(24, mmsi),
  ...[[2, 1], [8, shipType], [42], [42, callSign], ...hull({ sides }), [6]],
];

// Seeded files of one craft or a few, in which plain rows are mixed with every kind of odd one.

const ROWS = 80;
const T0 = 1709251170;

/** Groups of columns, and their values for a craft at time `t`. A file takes one of each list. */
const GROUPS = [
  [
    ({ t }) => ({ t }),
    ({ t }) => ({ t, arrival: t + 0.25 }),
    ({ t }) => ({ timestamp: (T0 + t) * 1000 }),
    ({ t }) => ({ "time (min)": t / 60 }),
    ({ t }) => ({ date: 45351.5 + t / 86400 }),
    ({ t, random }) => ({
      time: new Date((T0 + t) * 1000)
        .toISOString()
        .replace("T", random.pick(["T", " "]))
        .replace(/(\.000)?Z/, random.pick(["Z", "", "+00:00", "-03:30", "1Z"])),
    }),
  ],
  [
    ({ t, craft }) => ({ x: 5000 * craft + 30 * t, y: -1234.5 }),
    ({ t, craft }) => ({ "x (km)": 5 * craft + 0.03 * t, "y (km)": 2 }),
    ({ t, craft }) => ({ x: craft + t * 1e-4, y: 50 }),
    ({ t, craft }) => ({ lat: craft / 10, lon: t * 2.695e-4, "alt (ft)": 1000 }),
    ({ t, craft }) => ({ range: 900 + t, azimuth: 40 * craft, elevation: 3, rangeRate: 1 }),
    ({ t, craft }) => ({ left: 100 * craft + t, top: 20, width: 30, height: 60 }),
  ],
  [
    () => ({}),
    () => ({ vx: 30, vy: 0 }),
    () => ({ speed: 30, course: 90 }),
    () => ({ speed: 58.3, course: 90 }),
    ({ craft }) => ({ sog: 58.3, cog: craft === 2 ? -270 : 90 }),
  ],
  [
    () => ({}),
    ({ craft }) => ({ sensor: `s${craft % 2}`, trackId: craft, class: "boat" }),
    ({ craft }) => ({ mmsi: 235000000 + craft, name: `Sea Cat, ${craft}` }),
    ({ craft }) => ({ identity: `ab${craft}`, remark: "of no use" }),
  ],
  [
    () => ({}),
    () => ({ sigma: 2.5, count: 3, radius: 10 }),
    () => ({ covXX: 4, covXY: 1, covYY: 9 }),
    ({ random }) => ({ confidence: random.chance(0.1) ? 80 : 0.8, climb: 1.5, yaw: 10 }),
    ({ t }) => ({ sensorX: t, sensorY: 0, sensorVx: 1, sensorVy: 0 }),
  ],
];

const ODD_CELLS = [
  ...["", " ", "0", "-0", "-1", "1.", ".5", "+1", "007", "1e3", "1E-2", "1e", "1e999", "-", "1 2"],
  ...[
    "102.3",
    "360",
    "1e9",
    "1,5",
    "1.234",
    "1,234",
    "12.0",
    "2.35E+08",
    "0x10",
    "9007199254740993",
  ],
  ...[
    "0.12345678901234567890123456",
    "20240229235930",
    "NA",
    "null",
    "NaN",
    "true",
    "#DIV/0!",
    "#",
  ],
  ...['""', '"1"', '" 1"', '"a""b"', '"open', 'a"b', '"a\nb"', '"x"y', "1 ", "\t1", "é", "\ufeff1"],
  ...['"\\u0041"', "[1]", '{"a":1}', '"}"', "x".repeat(60), `"${"x".repeat(300)}"`, "12:00:05"],
  ...["2024-02-30T00:00:00", "2024-02-29T24:00:00", "2024-02-29T23:59:60", "2024-02-29T23:59"]
    .concat(["2024-02-29T23:59:301", "2024-02-29T23:59:30.1e1", "2024-02-29T23:59:30+0100"])
    .flatMap((time) => [time, `"${time}"`]),
];
const ODD_LINES = [
  "",
  " ",
  "# a remark",
  ",,,",
  "{",
  "}",
  "{}",
  "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19",
];

function rowsOf(random) {
  const groups = GROUPS.map((choices) => random.pick(choices));
  const crafts = random.pick([1, 3]);
  return Array.from({ length: ROWS }, (_, row) => {
    const state = { t: 4.5 * Math.floor(row / crafts), craft: row % crafts, random };
    return Object.assign({}, ...groups.map((group) => group(state)));
  });
}

/** Returns what spoils a cell now and then. */
function spoiler(random) {
  const rate = random.pick([0, 0.01, 0.05]);
  return (cell) => (random.chance(rate) ? random.pick(ODD_CELLS) : cell);
}

function fileOf(random, lines) {
  const end = random.pick(["\n", "\r\n", "\r"]);
  const mixed = lines.flatMap((line) =>
    random.chance(0.02) ? [line, random.pick([...ODD_LINES, lines[0]])] : line,
  );
  return Buffer.from(mixed.join(end) + random.pick([end, ""]), random.pick(["utf8", "latin1"]));
}

export function csvFile(random) {
  const rows = rowsOf(random);
  const spoil = spoiler(random);
  const delimiter = random.pick([",", ",", ", ", ";", "\t", "|"]);
  const mark = delimiter === ";" ? random.pick([".", ","]) : ".";
  const quotesAll = random.chance(0.2);
  const cell = (value) => {
    const text = typeof value === "number" ? String(value).replace(".", mark) : value;
    return quotesAll || text.includes(delimiter[0]) ? `"${text}"` : text;
  };
  const lines = rows.map((row) => Object.values(row).map(cell).map(spoil).join(delimiter));
  return fileOf(random, [Object.keys(rows[0]).join(delimiter), ...lines]);
}

export function ndjsonFile(random) {
  const spoil = spoiler(random);
  const space = random.pick(["", " "]);
  const lines = rowsOf(random).map((row) => {
    const pairs = Object.entries(row)
      .filter(() => !random.chance(0.01))
      .map(([key, value]) => `"${key}":${space}${spoil(JSON.stringify(value))}`);
    return `{${pairs.join(`,${space}`)}}`;
  });
  return fileOf(random, lines);
}

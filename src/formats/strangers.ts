const TO_BASESTATION = "dump1090 and readsb decode it, and serve BaseStation on port 30003";
const TO_GPX = "GPSBabel converts it to GPX";

const TO_MCAP = "rosbags-convert --src BAG --dst FOLDER --dst-storage mcap converts it";
export const ROS_1_BAG = `a ROS 1 bag; ${TO_MCAP}`;

/** Formats that are known and not read, by how they start, each with a way round. */
const STRANGERS: [RegExp, string][] = [
  [/^(504b0304|d0cf11e0)/, "a spreadsheet or a zip archive; save or unpack it as CSV"],
  [
    /^(425a683|fd377a58|28b52ffd|377abcaf|52617221)/,
    "compressed in a way that is not read here; unpack it first",
  ],
  [
    /^1a3[1-4]|^(..){1,44}1a32(..){14}1a3[23]|^(..){1,44}1a33(..){21}1a3[23]/,
    `raw Mode S in the Beast format; ${TO_BASESTATION}`,
  ],
  [/^50415231/, `Parquet; duckdb -csv -c "from 'FILE.parquet'" writes it as CSV`],
  [/^4152524f5731/, "an Arrow or Feather table; pandas reads it and writes CSV"],
  [/^(89484446|4344460[125])/, "HDF5 or NetCDF; export its table as CSV"],
  [
    /^53514c69746520666f726d6174/,
    `an SQLite database; sqlite3 -header -csv FILE "select * from TABLE" writes a table as CSV, and if it is a ROS 2 bag, ${TO_MCAP}`,
  ],
  [/^23524f53424147/, ROS_1_BAG],
  [/^0[ce].{14}2e464954/, `a FIT activity; ${TO_GPX}`],
];

const TEXT_STRANGERS: [RegExp, string][] = [
  [/^[*@][\da-f]{14,42};/im, `raw Mode S in the AVR format; ${TO_BASESTATION}`],
  [/<(\w+:)?kml[\s>]/, `KML; ${TO_GPX}`],
  [/<TrainingCenterDatabase[\s>]/, `TCX; ${TO_GPX}`],
  [/<Workbook[\s>]/, "a spreadsheet in XML; save it as CSV"],
  [
    /^A\d{6}(\.\d+)? [\dA-F]{5} [\dA-F]{5} /m,
    "NMEA 2000 in Actisense's ASCII; set the gateway to its RAW ASCII or to NMEA 0183",
  ],
];

/** What a stream is and what to do about it, if it starts as a known format that is not read. */
export function strangerIn(bytes: Buffer, text: string): string | undefined {
  const start = bytes.toString("hex", 0, 80);
  return (STRANGERS.find(([magic]) => magic.test(start)) ??
    TEXT_STRANGERS.find(([sign]) => sign.test(text)))?.[1];
}

import { fuzzDecoders } from "./support/fuzz.js";
import { AIRLINER, GPX, LAYOUTS, snapshot, TRACE, TRAFFIC } from "./support/receivers.js";
import { T0 } from "./support/tracks.js";

const BY_FRAME = [LAYOUTS.raw, LAYOUTS.screen, LAYOUTS.log, LAYOUTS.frames];

fuzzDecoders([
  ["nmea2000", TRAFFIC.flatMap(LAYOUTS.whole).join("\n")],
  ["nmea2000", TRAFFIC.flatMap((each, index) => BY_FRAME[index % 4](each)).join("\n")],
  ["readsb", snapshot(T0, AIRLINER) + snapshot(T0 + 1, { ...AIRLINER, hex: "~000001" })],
  ["readsb", JSON.stringify(TRACE)],
  ["gpx", GPX],
]);

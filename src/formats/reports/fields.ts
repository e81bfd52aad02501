// The names and units under which people's files hold the fields of a report.
import type { Report } from "../../model/report.js";
import { DAY, FOOT, KNOT, NAUTICAL_MILE, STATUTE_MILE } from "../units.js";

/** What a table may hold in place of a report's own fields. `date` is the day of a time. */
export type Field = keyof Report | "date" | "position" | "frame" | BoxField;
type BoxField = "right" | "bottom" | "centreX" | "centreY";
export type Quantity =
  "time" | "length" | "speed" | "angle" | "pixels" | "share" | "number" | "text";

/** These are in metres a second in some files and feet a minute in others, so they need a unit. */
const CLIMB_NAMES = "climbrate rateofclimb verticalspeed verticalrate vertrate";
export const NEEDS_UNIT = new Set(CLIMB_NAMES.split(" "));

/** Each field's quantity and its other names, best first, in lower case without punctuation. */
export const FIELDS: Record<Field, [Quantity, string?]> = {
  t: [
    "time",
    "lastposupdate timeposition positiontime time timestamp datetime basedatetime dateandtime " +
      "epoch epochtime unixtime unixtimestamp posixtime utc utctime gpstime ts msgtime timeofday " +
      "seconds secs elapsed elapsedtime",
  ],
  frame: [
    "text",
    "framenumber framenum frameno frameindex frameidx frameid imageid image filename",
  ],
  date: ["text", "day dateutc utcdate"],
  arrival: [
    "time",
    "arrivaltime received receivedat receivetime receivedtime timereceived receptiontime recvtime rxuxtime rxtime",
  ],
  position: [
    "text",
    "latlon latlng latlong lonlat lnglat longlat wkt geometry geom thegeom coordinates coords point location pos",
  ],
  sensor: ["text", "sensorid sensorname source"],
  x: ["length", "east easting posx xpos positionx xposition"],
  y: ["length", "north northing posy ypos positiony yposition"],
  lat: ["angle", "latitude gpslat gpslatitude locationlat"],
  lon: ["angle", "longitude long lng gpslon gpslongitude locationlong"],
  alt: [
    "length",
    "altitude baroaltitude altbaro geoaltitude altgeom altitudegeo altitudegeodetic geodeticaltitude " +
      "altitudebaro altitudebarometric flightlevel ele z posz zpos positionz",
  ],
  elevation: ["angle", "elevationangle elev el"],
  climb: [
    "speed",
    `vz zspeed speedz zvelocity velocityz velz zvel vup speedvertical ${CLIMB_NAMES}`,
  ],
  vx: ["speed", "xspeed speedx xvelocity velocityx velx xvel veast"],
  vy: ["speed", "yspeed speedy yvelocity velocityy vely yvel vnorth"],
  speed: [
    "speed",
    "sog speedoverground groundspeed gs velocity spd speedhorizontal horizontalspeed",
  ],
  course: ["angle", "cog courseoverground truetrack trackangle heading hdg direction"],
  range: ["length", "slantrange rho rng distance"],
  azimuth: ["angle", "bearing az azi theta brg"],
  rangeRate: ["speed", "radialvelocity radialspeed rdot doppler dopplervelocity"],
  sensorX: ["length", "ownx"],
  sensorY: ["length", "owny"],
  sensorLat: ["angle", "sensorlatitude ownlat"],
  sensorLon: ["angle", "sensorlongitude ownlon"],
  sensorVx: ["speed"],
  sensorVy: ["speed"],
  sigma: ["number"],
  covXX: ["number"],
  covXY: ["number"],
  covYY: ["number"],
  trackId: ["text", "tracknumber trackno targetid targetnumber objectid"],
  identity: ["text", "mmsi icao24 icao icaoaddress hex hexident modes vehicleid deviceid uasid"],
  interval: ["number"],
  name: ["text", "vesselname shipname callsign flight"],
  class: ["text", "classification category label objecttype classname categoryid classid cls"],
  count: ["number"],
  radius: ["length"],
  length: ["length"],
  breadth: ["length"],
  antennaForward: ["length"],
  antennaRight: ["length"],
  yaw: ["angle", "yawangle"],
  pitch: ["angle", "pitchangle"],
  roll: ["angle", "rollangle bankangle"],
  left: ["pixels", "bbleft bboxleft boxleft bboxx xmin x1 bboxx1"],
  top: ["pixels", "bbtop bboxtop boxtop bboxy ymin y1 bboxy1"],
  width: ["pixels", "bbwidth bboxwidth boxwidth bboxw w"],
  height: ["pixels", "bbheight bboxheight boxheight bboxh h"],
  right: ["pixels", "xmax x2 bboxx2"],
  bottom: ["pixels", "ymax y2 bboxy2"],
  centreX: ["pixels", "centerx xcenter xcentre xc cx"],
  centreY: ["pixels", "centery ycenter ycentre yc cy"],
  confidence: ["share", "conf detectionconfidence detectionscore score"],
};

/** In a unit that is not the field's, such as hertz, these mean something else. */
export const LOOSE_NAMES = new Set(["z", "doppler"]);

export const BOX_FIELDS = ["left", "top", "width", "height"] as const;
/** The sets of columns that make a box, best first. */
export const BOX_FORMS: readonly (readonly Field[])[] = [
  BOX_FIELDS,
  ["left", "top", "right", "bottom"],
  ["centreX", "centreY", "width", "height"],
];

/** The fields that a report with a place can do without, and the values that they may have. */
export const EXTRA_RANGES: Partial<Record<Field, [low: number, high: number]>> = {
  elevation: [-90, 90],
  climb: [-1e5, 1e5],
  yaw: [-360, 720],
  pitch: [-90, 90],
  roll: [-360, 360],
  left: [-1e6, 1e6],
  top: [-1e6, 1e6],
  right: [-1e6, 1e6],
  bottom: [-1e6, 1e6],
  centreX: [-1e6, 1e6],
  centreY: [-1e6, 1e6],
  width: [1e-6, 1e6],
  height: [1e-6, 1e6],
  confidence: [0, 1],
  length: [0, 1e4],
  breadth: [0, 1e4],
  antennaForward: [-1e4, 1e4],
  antennaRight: [-1e4, 1e4],
};

/** A report can do without these too, but their headings mean what they say. */
export const OPTIONAL_RANGES: Partial<Record<Field, [low: number, high: number]>> = {
  arrival: [-Infinity, Infinity],
  alt: [-2e4, 1e7],
  speed: [0, 1e5],
  course: [-360, 720],
  vx: [-1e5, 1e5],
  vy: [-1e5, 1e5],
  rangeRate: [-1e5, 1e5],
  sigma: [1e-6, 1e6],
  covXX: [1e-12, 1e12],
  covXY: [-1e12, 1e12],
  covYY: [1e-12, 1e12],
  interval: [0, 86400],
  count: [1, 1e6],
  radius: [0, 1e8],
};

export const LABEL_FIELDS: Field[] = ["identity", "trackId", "name", "class"];

/** With no unit stated, a faster climb is likelier to be in feet a minute. */
export const MAX_UNITLESS_CLIMB = 100;

export interface Unit {
  name: string;
  /** What one of it is in metres, seconds and degrees. */
  size: number;
}

function units(...entries: [spellings: string, size: number][]): Map<string, Unit> {
  return new Map(
    entries.flatMap(([spellings, size]) => {
      const names = spellings.split(" ");
      return names.map((name): [string, Unit] => [name, { name: names[0], size }]);
    }),
  );
}

export const SPREADSHEET_DAYS: Unit = { name: "Excel's days", size: DAY };
/** The spreadsheet's number for 1 January 1970. */
export const EPOCH_DAY = 25569;

export const UNITS: Record<Quantity, Map<string, Unit>> = {
  time: units(
    ["seconds s sec secs utc gmt z iso iso8601 epoch unix", 1],
    ["milliseconds ms msec millis", 1e-3],
    ["microseconds us usec micros", 1e-6],
    ["nanoseconds ns nsec nanos", 1e-9],
    ["minutes min", 60],
    ["hours h hr", 3600],
  ).set("excel", SPREADSHEET_DAYS),
  length: units(
    ["metres m meters metre meter", 1],
    ["km kilometres kilometers", 1000],
    ["cm", 0.01],
    ["mm", 0.001],
    ["feet ft", FOOT],
    ["yards yd", 3 * FOOT],
    ["FL fl", 100 * FOOT],
    ["NM nm nmi nauticalmiles", NAUTICAL_MILE],
    ["miles mi", STATUTE_MILE],
  ),
  speed: units(
    ["m/s ms mps ms1 msec", 1],
    ["knots kn kt kts knot", KNOT],
    ["km/h kmh kph kmph", 1 / 3.6],
    ["cm/s cms cmps", 0.01],
    ["mph", STATUTE_MILE / 3600],
    ["ft/s fts fps", FOOT],
    ["ft/min ftmin fpm feetperminute", FOOT / 60],
  ),
  angle: units(
    ["degrees deg degree dd decimal decimaldegrees wgs84 true degtrue degt degreestrue", 1],
    ["degrees t n e degn dege degreesnorth degreeseast", 1],
    ["radians rad", 180 / Math.PI],
    ["degE7 dege7 1e7 e7", 1e-7],
    ["cdeg", 0.01],
    ["mrad", 0.18 / Math.PI],
  ),
  pixels: units(["pixels px pixel", 1]),
  share: units(["percent pct", 0.01]),
  number: units(["metres m m2 deg degrees", 1]),
  text: units(),
};

/** The units of speed differ by this factor or more, but for km/h and ft/s, where the nearer wins. */
export const UNIT_TOLERANCE = 1.12;
const GROUND_SPEED_UNITS = [...UNITS.speed.values()].filter(({ name }) => name !== "ft/min");

/** The unit that is about so many metres a second, if there is one. */
export function nearestSpeedUnit(size: number): Unit | undefined {
  const misfit = (unit: Unit): number => Math.abs(Math.log(size / unit.size));
  const unit = GROUND_SPEED_UNITS.reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
  return misfit(unit) < Math.log(UNIT_TOLERANCE) ? unit : undefined;
}

/** Names that by custom imply a unit. */
export const IMPLIED_UNITS = new Map([
  ["sog", "knots"],
  ["gs", "knots"],
  ["altbaro", "feet"],
  ["altgeom", "feet"],
  ["flightlevel", "fl"],
]);

/** Remote ID's codes for "unknown" (ASTM F3411). Its tables are known by a `direction` beside a latitude. */
export const REMOTE_ID_UNKNOWN: Partial<Record<Field, number>> = {
  alt: -1000,
  speed: 255,
  climb: 63,
};

/** What AIS and Remote ID send for "not available", which exports pass on as it is. */
export const NOT_AVAILABLE = new Map([
  ["sog", 102.3],
  ["cog", 360],
  ["heading", 511],
  ["trueheading", 511],
  ["direction", 361],
  ...["length", "breadth", "width", "beam"].map((name): [string, number] => [name, 0]),
]);

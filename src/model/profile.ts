export const SENSOR_KINDS = [
  "position",
  "polar",
  "track",
  "bearing",
  "group",
  "box",
  "pose",
  "camera",
] as const;
export type SensorKind = (typeof SENSOR_KINDS)[number];

export const ASSOCIATION_METHODS = ["jvc", "nearest", "belief", "multiscan", "flow"] as const;
export type AssociationMethod = (typeof ASSOCIATION_METHODS)[number];

/** Whether a method weighs several scans together. */
export const hasWindow = (method: AssociationMethod): boolean =>
  method === "multiscan" || method === "flow";

/** West, south, east, north, in metres. */
export type Area = [number, number, number, number];

export interface LatLon {
  lat: number;
  lon: number;
}

export interface Sigma {
  position: number;
  velocity: number;
  range: number;
  azimuth: number;
  elevation: number;
  rangeRate: number;
  altitude: number;
}

/** Where a sensor can see: inside all of the limits given. */
export interface Coverage {
  area?: Area;
  /** Nearest and farthest. */
  range?: [number, number];
  /** Clockwise from the first to the second. */
  azimuth?: [number, number];
}

/** Targets closer than this give one report. */
export interface Resolution {
  position?: number;
  range?: number;
  azimuth?: number;
}

/** How a sensor sits on a platform. */
export interface Mount {
  /** The name of the platform's `pose` sensor. With none, it turns a sensor that stands still. */
  on?: string;
  /** Metres forward, right and down from the platform's own place. */
  offset: [number, number, number];
  yaw: number;
  pitch: number;
  roll: number;
  /** Whether the platform's turning is to add to its velocity, as it does at the end of a long arm. */
  swings: boolean;
}

/** A camera's calibration. It has either the four numbers of a pinhole, or a `matrix`. */
export interface Camera {
  fx?: number;
  fy?: number;
  cx?: number;
  cy?: number;
  /** The 12 numbers, row by row, that take (x, y, alt, 1) to pixels. */
  matrix?: number[];
  /** Of the image. */
  width?: number;
  height?: number;
  /** In OpenCV's order: k1, k2, p1, p2, k3, k4, k5, k6, or for a fisheye k1 to k4. */
  distortion?: number[];
  fisheye?: boolean;
}

export interface Sensor {
  kind: SensorKind;
  /** Seconds between two looks at one target. */
  period: number;
  /** The probability that a look detects the target. */
  pd: number;
  clutterPerScan: number;
  position: [number, number] | LatLon;
  altitude: number;
  sigma: Sigma;
  /** The probability that a class label is right. */
  classAccuracy: number;
  coverage: Coverage;
  resolution: Resolution;
  /** Seconds by which its clock is ahead of the others'. */
  clockOffset: number;
  /** A report below this may continue a track, and starts none. */
  minConfidence: number;
  /** It cannot see a target that moves more slowly than this along its line of sight. */
  minRangeRate: number;
  mount?: Mount;
  /** The mean number of reports from one target in a scan. */
  points: number;
  /** Where that is over 1: fewer than this in one place are likelier to be false. */
  minPoints: number;
  /** The usual length of its targets, and the widest gap between the points of one. */
  extent?: number;
  gap?: number;
  /** Puts a `box` sensor's targets into the world. */
  camera?: Camera;
}

/** A track is warned of if it may close to within `distance` of own ship in `time`. */
export interface ClosestApproach {
  distance: number;
  time: number;
  /** Takes the place of `distance` for a target at rest. */
  restingDistance: number;
  /** The vertical gap that is safe, where both altitudes are known. */
  height: number;
}

/** Limits that a profile may give by name. */
export const WATERS = {
  harbour: { distance: 93, time: 180, restingDistance: 19 },
  coastal: { distance: 926, time: 720, restingDistance: 93 },
  offshore: { distance: 3704, time: 1440, restingDistance: 926 },
} satisfies Record<string, Partial<ClosestApproach>>;

/** A profile with every default filled in. */
export interface FullProfile {
  version: 1;
  rateHz: number;
  outputHz: number;
  area: Area;
  origin?: LatLon;
  capacity: { tracks: number; reportsPerCycle: number; sensors: number };
  maxDelay: number;
  /** Seconds that a track is published with no report. The default follows its sensors' periods. */
  maxCoast?: number;
  motion: { maxSpeed: number; maxAcceleration: number };
  sensors: Record<string, Sensor>;
  association: { method: AssociationMethod; scans: number };
  closestApproach: ClosestApproach;
  estimateBias: boolean;
  /** Whether what the profile leaves out is learnt from the reports. */
  learn: boolean;
}

/** A box sensor with a calibration is of a kind of its own, whose targets are in the world. */
export const kindIn = <Kind extends SensorKind | undefined>(sensor: {
  kind?: Kind;
  camera?: Camera;
}): Kind | "camera" | undefined => (sensor.camera === undefined ? sensor.kind : "camera");

/** A sensor as a user writes it. */
export type SensorProfile = Partial<Omit<Sensor, "sigma" | "mount">> & {
  sigma?: Partial<Sigma>;
  mount?: Partial<Mount>;
};

type Section = "capacity" | "motion" | "association";

/** A profile as a user writes it: every key has a default. */
export type Profile = Partial<Omit<FullProfile, Section | "sensors" | "closestApproach">> & {
  [Key in Section]?: Partial<FullProfile[Key]>;
} & {
  description?: string;
  sensors?: Record<string, SensorProfile>;
  closestApproach?: Partial<ClosestApproach> | keyof typeof WATERS;
};

/** A track's sensors are bits of one double. */
export const MAX_SENSORS = 52;
export const MAX_SCANS = 8;
/** Without `maxCoast`, a track is shown for the longest of these, the last in its own waits between reports. */
export const DEFAULT_COAST = { seconds: 30, periods: 6, waits: 3 } as const;

import { type Globe, globeAt, type PlanePoint, RADIANS, wrapDegrees } from "./geodesy.js";
import {
  type FullProfile,
  type LatLon,
  MAX_SENSORS,
  SENSOR_KINDS,
  type Sensor,
} from "./profile.js";
import { RecordType, ReportField, SensorField, WorldField } from "./records.js";

/** The record that tells the loop what holds for all sensors. */
export function worldRecord(
  { motion, area }: Pick<FullProfile, "motion" | "area">,
  origin?: LatLon,
  own?: { x: number; y: number },
): Float64Array {
  const record = new Float64Array(ReportField.Width).fill(Number.NaN);
  const [west, south, east, north] = area;
  const globe = globeAt(origin);
  record[ReportField.Type] = RecordType.World;
  record[ReportField.Sensor] = MAX_SENSORS;
  record[WorldField.MaxSpeed] = motion.maxSpeed;
  record[WorldField.MaxAcceleration] = motion.maxAcceleration;
  record[WorldField.Area] = (east - west) * (north - south);
  record[WorldField.Diameter] = globe.diameter;
  record[WorldField.SinOrigin] = globe.sinOrigin;
  record[WorldField.CosOrigin] = globe.cosOrigin;
  if (own !== undefined) record.set([own.x, own.y], WorldField.OwnX);
  return record;
}

export function globeOf(world: Float64Array): Globe {
  return {
    diameter: world[WorldField.Diameter],
    sinOrigin: world[WorldField.SinOrigin],
    cosOrigin: world[WorldField.CosOrigin],
  };
}

/** The record that tells the loop about a sensor. */
export function sensorRecord(
  index: number,
  sensor: Sensor,
  site: PlanePoint,
  turn = 0,
): Float64Array {
  const { sigma, coverage, resolution } = sensor;
  const record = new Float64Array(ReportField.Width).fill(Number.NaN);
  record[ReportField.Type] = RecordType.Sensor;
  record[ReportField.Sensor] = index;
  record[SensorField.Turn] = turn;
  record[SensorField.Kind] = SENSOR_KINDS.indexOf(sensor.kind);
  record[SensorField.Period] = sensor.period;
  record[SensorField.Pd] = sensor.pd;
  record[SensorField.ClutterPerScan] = sensor.clutterPerScan;
  record[SensorField.ClassAccuracy] = sensor.classAccuracy;
  record[SensorField.SiteX] = site.x;
  record[SensorField.SiteY] = site.y;
  record[SensorField.SiteAltitude] = sensor.altitude;
  record[SensorField.SigmaPosition] = sigma.position;
  record[SensorField.SigmaVelocity] = sigma.velocity;
  record[SensorField.SigmaRange] = sigma.range;
  record[SensorField.SigmaAzimuth] = sigma.azimuth * RADIANS;
  record[SensorField.SigmaRangeRate] = sigma.rangeRate;
  record[SensorField.SigmaAltitude] = sigma.altitude;
  record[SensorField.SigmaElevation] = sigma.elevation * RADIANS;
  record[SensorField.MinConfidence] = sensor.minConfidence;
  record[SensorField.MinRangeRate] = sensor.minRangeRate;
  record[SensorField.Points] = sensor.points;
  record[SensorField.MinPoints] = sensor.minPoints;
  record[SensorField.Extent] = sensor.extent ?? Number.NaN;
  record[SensorField.Gap] = sensor.gap ?? Number.NaN;
  record[SensorField.ResolutionPosition] = resolution.position ?? Number.NaN;
  record[SensorField.ResolutionRange] = resolution.range ?? Number.NaN;
  record[SensorField.ResolutionAzimuth] = (resolution.azimuth ?? Number.NaN) * RADIANS;
  record.set(coverage.area ?? [], SensorField.West);
  record.set(coverage.range ?? [], SensorField.MinRange);
  if (coverage.azimuth !== undefined) {
    const [from, to] = coverage.azimuth;
    record[SensorField.SectorStart] = from * RADIANS + site.north;
    record[SensorField.SectorWidth] = (wrapDegrees(to - from) || 360) * RADIANS;
  }
  return record;
}

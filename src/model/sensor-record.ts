import { type PlanePoint, RADIANS, wrapDegrees } from "./geodesy.js";
import { SENSOR_KINDS, type Sensor } from "./profile.js";
import { RecordType, ReportField, SensorField } from "./records.js";

/** The record that tells the loop about a sensor. */
export function sensorRecord(index: number, sensor: Sensor, site: PlanePoint): Float64Array {
  const { sigma, coverage } = sensor;
  const record = new Float64Array(ReportField.Width).fill(Number.NaN);
  record[ReportField.Type] = RecordType.Sensor;
  record[ReportField.Sensor] = index;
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
  record.set(coverage.area ?? [], SensorField.West);
  record.set(coverage.range ?? [], SensorField.MinRange);
  if (coverage.azimuth !== undefined) {
    const [from, to] = coverage.azimuth;
    record[SensorField.SectorStart] = from * RADIANS + site.north;
    record[SensorField.SectorWidth] = (wrapDegrees(to - from) || 360) * RADIANS;
  }
  return record;
}

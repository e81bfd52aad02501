import { ReportField as Field } from "../../model/records.js";
import { Bias } from "../tables/calibration.js";
import type { ReadOnlyTables } from "../tables/index.js";
import { type Reads, rowAt } from "../tables/rows.js";
import type { Sensor } from "../tables/sensors.js";

/** The axes along which a bias moves a report. */
export const enum Axis {
  East,
  North,
  Up,
  Count,
}

/** By a turn of the sensor about each of its axes: the changes of the azimuth and of the elevation. */
const enum Turn {
  Azimuth,
  Elevation,
  Width,
}

/** A report's line of sight, free of its sensor's misalignment. NaN keeps a field a double in V8. */
export class Sight {
  east = Number.NaN;
  north = Number.NaN;
  /** The tangent of its elevation, or NaN, and the angle that has been taken off that. */
  slope = Number.NaN;
  tilt = Number.NaN;
  private readonly turns = new Float64Array(Bias.Width * Turn.Width);

  constructor(private readonly tables: ReadOnlyTables) {}

  read(sensor: Reads<Sensor>, records: Float64Array, record: number): void {
    const { turns } = this;
    const { biases } = this.tables.calibration;
    const at = rowAt(sensor.index * Bias.Width);
    const elevation = records[record + Field.Elevation];
    let azimuth = records[record + Field.Azimuth];
    this.slope = Number.NaN;
    this.tilt = 0;
    if (Number.isNaN(elevation)) azimuth -= biases[at + Bias.Azimuth];
    else {
      this.findTurns(records, record);
      for (let bias = Bias.Azimuth; bias <= Bias.Roll; bias++) {
        azimuth -= biases[at + bias] * turns[bias * Turn.Width + Turn.Azimuth];
        this.tilt += biases[at + bias] * turns[bias * Turn.Width + Turn.Elevation];
      }
      this.slope = Math.tan(elevation - this.tilt);
    }
    this.east = Math.sin(azimuth);
    this.north = Math.cos(azimuth);
  }

  /** Writes how a point at a range along the sight that was last read moves with each angle's bias. */
  differentiate(range: number, to: Float64Array, at: number): void {
    const { east, north, slope, turns } = this;
    const isLevel = Number.isNaN(slope);
    for (let bias = Bias.Azimuth; bias <= (isLevel ? Bias.Azimuth : Bias.Roll); bias++) {
      const across = isLevel ? range : range * turns[bias * Turn.Width + Turn.Azimuth];
      const up = isLevel ? 0 : range * turns[bias * Turn.Width + Turn.Elevation];
      const back = isLevel ? 0 : up * slope;
      to[at + bias * Axis.Count + Axis.East] = across * north - back * east;
      to[at + bias * Axis.Count + Axis.North] = -across * east - back * north;
      to[at + bias * Axis.Count + Axis.Up] = up;
    }
  }

  /** The sensor's axes are the columns of its attitude's matrix. One with none is level, and faces north. */
  private findTurns(records: Float64Array, record: number): void {
    const { turns } = this;
    const x = records[record + Field.Attitude] || 0;
    const y = records[record + Field.Attitude + 1] || 0;
    const z = records[record + Field.Attitude + 2] || 0;
    const w = Math.sqrt(Math.max(1 - x * x - y * y - z * z, 0));
    const sin = Math.sin(records[record + Field.Azimuth]);
    const cos = Math.cos(records[record + Field.Azimuth]);
    const slope = Math.tan(records[record + Field.Elevation]);
    for (let bias = Bias.Azimuth; bias <= Bias.Roll; bias++) {
      const isDown = bias === Bias.Azimuth;
      const isRight = bias === Bias.Pitch;
      const north = 2 * (isDown ? x * z + w * y : isRight ? x * y - w * z : 0.5 - y * y - z * z);
      const east = 2 * (isDown ? y * z - w * x : isRight ? 0.5 - x * x - z * z : x * y + w * z);
      const down = 2 * (isDown ? 0.5 - x * x - y * y : isRight ? y * z + w * x : x * z - w * y);
      turns[bias * Turn.Width + Turn.Azimuth] = down + slope * (north * cos + east * sin);
      turns[bias * Turn.Width + Turn.Elevation] = east * cos - north * sin;
    }
  }
}

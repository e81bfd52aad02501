import { Gauge, gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { ReportField as Field, RecordType } from "../../../model/records.js";
import { Earth, Place } from "../../models/earth.js";
import { setPlaceAt } from "../../models/kinematics.js";
import { ClutterCell, clutterCellOf } from "../../models/maps.js";
import type { SensorModels } from "../../sensors/index.js";
import { powerOfTwoAtLeast } from "../../tables/buckets.js";
import type { Writing } from "../../tables/index.js";
import { Measurement } from "../../tables/measurements.js";
import { Slot } from "../../tables/rows.js";
import type { Sensor } from "../../tables/sensors.js";
import { Status } from "../../tables/tracks.js";
import type { Inbox } from "./inbox.js";

/** The largest share that all can be held to, for those with less to fit in `room` with them. */
function fairShare(demands: Int32Array, count: number, room: number): number {
  let low = 0;
  let high = room;
  while (low < high) {
    const share = (low + high + 1) >> 1;
    let total = 0;
    for (let i = 0; i < count; i++) total += Math.min(demands[i], share);
    if (total <= room) low = share;
    else high = share - 1;
  }
  return low;
}

/**
 * Thins reports that are too many. Sensors share the room evenly. Within a sensor's share, places
 * near an established track come first, places share evenly, and within a place the newest go.
 */
export class Shedder {
  private readonly perSensor: Int32Array;
  private readonly perCell: Int32Array;
  private readonly nearTrack: Uint8Array;
  private readonly demands: Int32Array;
  /** By position in the list: its cell, or none if it is another sensor's. */
  private readonly cells: Int32Array;
  private readonly kept: Uint8Array;
  private readonly mask: number;
  private readonly earth: Earth;
  /** The report or the track in hand. */
  private readonly z = new Float64Array(Measurement.Width);
  private readonly place = new Float64Array(Place.Width);

  constructor(
    private readonly tables: Writing<"sensors">,
    private readonly inbox: Inbox,
    private readonly models: SensorModels,
  ) {
    const { sensors } = tables;
    this.earth = new Earth(tables);
    const capacity = inbox.slots.capacity;
    const cellCount = powerOfTwoAtLeast(4 * capacity);
    this.mask = cellCount - 1;
    this.perSensor = new Int32Array(sensors.list.length);
    this.perCell = new Int32Array(cellCount);
    this.nearTrack = new Uint8Array(cellCount);
    this.demands = new Int32Array(capacity);
    this.cells = new Int32Array(capacity);
    this.kept = new Uint8Array(capacity);
  }

  /** Cuts a list of the inbox's slots down to at most `room`, in its order, and returns its length. */
  thin(list: Int32Array, count: number, room: number): number {
    if (count <= room) return count;
    const { perSensor, kept, inbox } = this;
    const { sensors, counters } = this.tables;
    perSensor.fill(0);
    for (let i = 0; i < count; i++)
      perSensor[inbox.records[list[i] * Field.Width + Field.Sensor] | 0]++;
    const share = fairShare(perSensor, sensors.count, room);
    kept.fill(1, 0, count);
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      if (perSensor[sensor] <= share) continue;
      sensors.list[sensor].isThinned = true;
      counters.gauges[gaugesLength(sensor) + SensorGauge.Shed] += perSensor[sensor] - share;
      this.findCells(list, count, sensors.list[sensor]);
      this.markTracks(sensors.list[sensor]);
      this.keep(count, 0, share - this.keep(count, 1, share));
    }
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (kept[i]) list[length++] = list[i];
      else inbox.slots.release(list[i]);
    }
    counters.gauges[Gauge.Shed] += count - length;
    return length;
  }

  private findCells(list: Int32Array, count: number, sensor: Sensor): void {
    const { z } = this;
    const { records } = this.inbox;
    const { geometry } = this.models.of(sensor);
    for (let i = 0; i < count; i++) {
      const at = list[i] * Field.Width;
      this.cells[i] = Slot.None;
      if (records[at + Field.Sensor] !== sensor.index) continue;
      geometry.convert(sensor, records, at, z, 0);
      const isEmpty = records[at + Field.Type] === RecordType.EmptyScan;
      this.cells[i] = isEmpty
        ? 0
        : clutterCellOf(sensor, ClutterCell.Fine, z, Measurement.IndexX) & this.mask;
      this.kept[i] = 0;
    }
  }

  /** Marks the four cells nearest to where each established track is at the time of the last report. */
  private markTracks(sensor: Sensor): void {
    const { z, place, nearTrack } = this;
    const { tracks } = this.tables;
    const side = ClutterCell.Fine * sensor.grain;
    nearTrack.fill(0);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] !== Status.Established) continue;
      setPlaceAt(this.tables, track, z, place);
      this.earth.outOfTrack(track, place);
      this.earth.index(place, Place.X, place, Place.X);
      for (let corner = 0; corner < 4; corner++) {
        z[Measurement.IndexX] = place[Place.X] + side * ((corner & 1) - 0.5);
        z[Measurement.IndexY] = place[Place.Y] + side * ((corner >> 1) - 0.5);
        nearTrack[clutterCellOf(sensor, ClutterCell.Fine, z, Measurement.IndexX) & this.mask] = 1;
      }
    }
  }

  /** Keeps up to `room` of the reports that are, or are not, near a track. Returns how many. */
  private keep(count: number, near: number, room: number): number {
    const { cells, perCell, demands, nearTrack, kept } = this;
    for (let i = 0; i < count; i++) {
      if (cells[i] !== Slot.None && nearTrack[cells[i]] === near) perCell[cells[i]]++;
    }
    let places = 0;
    for (let i = 0; i < count; i++) {
      if (cells[i] === Slot.None || perCell[cells[i]] === 0) continue;
      demands[places++] = perCell[cells[i]];
      perCell[cells[i]] = 0;
    }
    const share = fairShare(demands, places, room);
    let taken = 0;
    // The second round hands out what the even share leaves over.
    for (let limit = share; limit <= share + 1; limit++) {
      for (let i = 0; i < count && taken < room; i++) {
        const cell = cells[i];
        if (cell === Slot.None || kept[i] || nearTrack[cell] !== near || perCell[cell] >= limit)
          continue;
        perCell[cell]++;
        kept[i] = 1;
        taken++;
      }
    }
    for (let i = 0; i < count; i++) if (cells[i] !== Slot.None) perCell[cells[i]] = 0;
    return taken;
  }
}

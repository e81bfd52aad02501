import { Gauge } from "../../model/gauges.js";
import { ReportField as Field } from "../../model/records.js";
import type { Envelope } from "../filter/envelope.js";
import { hashCell, powerOfTwoAtLeast } from "../tables/buckets.js";
import type { Sensors } from "../tables/sensor.js";
import { Slot } from "../tables/slots.js";
import type { Tracks } from "../tables/tracks.js";
import type { Inbox } from "./inbox.js";

const CELL_SIGMAS = 8;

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
 * near a confirmed track come first, places share evenly, and within a place the newest go.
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
  private cellSize = Number.NaN;

  constructor(
    private readonly inbox: Inbox,
    private readonly sensors: Sensors,
    private readonly tracks: Tracks,
    private readonly envelope: Envelope,
    private readonly gauges: Float64Array,
  ) {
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
    perSensor.fill(0);
    for (let i = 0; i < count; i++)
      perSensor[inbox.records[list[i] * Field.Width + Field.Sensor] | 0]++;
    const share = fairShare(perSensor, this.sensors.count, room);
    kept.fill(1, 0, count);
    for (let sensor = 0; sensor < this.sensors.count; sensor++) {
      if (perSensor[sensor] <= share) continue;
      this.sensors.list[sensor].isThinned = true;
      this.findCells(list, count, sensor);
      this.markTracks();
      this.keep(count, 0, share - this.keep(count, 1, share));
    }
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (kept[i]) list[length++] = list[i];
      else inbox.slots.release(list[i]);
    }
    this.gauges[Gauge.Shed] += count - length;
    return length;
  }

  private findCells(list: Int32Array, count: number, index: number): void {
    const { records } = this.inbox;
    const sensor = this.sensors.list[index];
    this.cellSize = CELL_SIGMAS * Math.max(sensor.sigmaPosition, sensor.sigmaRange);
    for (let i = 0; i < count; i++) {
      const at = list[i] * Field.Width;
      this.cells[i] = Slot.None;
      if (records[at + Field.Sensor] !== index) continue;
      // A bearing is put where a degree is some cells wide.
      const range = records[at + Field.Range] || 100 * this.cellSize;
      const azimuth = records[at + Field.Azimuth];
      const isPoint = !Number.isNaN(records[at + Field.X]);
      const x = isPoint
        ? records[at + Field.X]
        : records[at + Field.SiteX] + range * Math.sin(azimuth);
      const y = isPoint
        ? records[at + Field.Y]
        : records[at + Field.SiteY] + range * Math.cos(azimuth);
      this.cells[i] =
        hashCell(Math.floor(x / this.cellSize) | 0, Math.floor(y / this.cellSize) | 0) & this.mask;
      this.kept[i] = 0;
      this.envelope.time = records[at + Field.Time];
    }
  }

  private markTracks(): void {
    const { tracks, envelope, nearTrack } = this;
    nearTrack.fill(0);
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (!tracks.published[track]) continue;
      envelope.surround(tracks.estimate[track]);
      const column = Math.floor(envelope.x / this.cellSize - 0.5) | 0;
      const row = Math.floor(envelope.y / this.cellSize - 0.5) | 0;
      for (let corner = 0; corner < 4; corner++) {
        nearTrack[hashCell((column + (corner & 1)) | 0, (row + (corner >> 1)) | 0) & this.mask] = 1;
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

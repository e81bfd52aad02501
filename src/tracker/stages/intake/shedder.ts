import { Gauge, gaugesLength, SensorGauge } from "../../../model/gauges.js";
import { ReportField as Field, RecordType } from "../../../model/records.js";
import { Cutoff } from "../../limits.js";
import { Earth, Place } from "../../models/earth.js";
import { setPlaceAt } from "../../models/kinematics.js";
import { ClutterCell } from "../../models/maps.js";
import type { SensorModels } from "../../sensors/index.js";
import { hashCell } from "../../tables/buckets.js";
import type { Writing } from "../../tables/index.js";
import { Measurement } from "../../tables/measurements.js";
import { Slot } from "../../tables/rows.js";
import type { Sensor } from "../../tables/sensors.js";
import { Status } from "../../tables/tracks.js";
import { fairShare } from "./fair-share.js";
import type { Inbox } from "./inbox.js";
import { Places } from "./places.js";

/** The key of the place that stands for a sensor's empty scans. */
const enum Nowhere {
  Key = -1,
}

/** This share of a cloud's points still shows its outline. */
const enum Sample {
  OneIn = 4,
}

/** A horizon leaves the farthest track this much room to move. */
const enum Margin {
  Squared = 1.1,
}

/**
 * Thins reports that are too many. Sensors share the room evenly. A sensor that has more than its
 * share loses its older scans first, and `Places` chooses within what is left.
 */
export class Shedder {
  private readonly perSensor: Int32Array;
  private readonly places: Places;
  /** By position in the list: its place, or none if it is not of the sensor in hand. */
  private readonly placeOf: Int32Array;
  private readonly kept: Uint8Array;
  private readonly earth: Earth;
  /** The report or the track in hand. */
  private readonly z = new Float64Array(Measurement.Width);
  private readonly place = new Float64Array(Place.Width);
  /** Whether the sensor in hand says how far its reports are from own ship. An image does not. */
  private hasRanges = false;
  /** One over the side of its places. */
  private perSide = Number.NaN;
  /** The squared range of the farthest track that it feeds. */
  private farthest = Number.NaN;

  constructor(
    private readonly tables: Writing<"sensors">,
    private readonly inbox: Inbox,
    private readonly models: SensorModels,
  ) {
    const { capacity } = inbox.slots;
    this.earth = new Earth(tables);
    this.perSensor = new Int32Array(tables.sensors.list.length);
    this.places = new Places(capacity);
    this.placeOf = new Int32Array(capacity);
    this.kept = new Uint8Array(capacity);
  }

  /**
   * Cuts a list of the inbox's slots down to `room`, in its order, and returns its length. To feed
   * the established tracks it may keep up to `most`.
   */
  thin(list: Int32Array, count: number, room: number, most: number): number {
    if (count <= room) return count;
    const { perSensor, kept, inbox } = this;
    const { sensors, counters } = this.tables;
    perSensor.fill(0);
    for (let i = 0; i < count; i++)
      perSensor[inbox.records[list[i] * Field.Width + Field.Sensor] | 0]++;
    const share = fairShare(perSensor, sensors.count, room);
    const mostShare = fairShare(perSensor, sensors.count, most);
    kept.fill(1, 0, count);
    for (let index = 0; index < sensors.count; index++) {
      if (perSensor[index] <= share) continue;
      const sensor = sensors.list[index];
      // Only the due reports are in order of time.
      if (list === inbox.due) this.dropOlderScans(list, count, sensor, share);
      this.findPlaces(list, count, sensor);
      this.markTracks(sensor);
      this.places.allot(share, mostShare);
      this.keepAllowed(count);
      this.setEnds(sensor);
    }
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (kept[i]) list[length++] = list[i];
      else this.shed(list[i]);
    }
    counters.gauges[Gauge.Shed] += count - length;
    return length;
  }

  private shed(slot: number): void {
    const sensor = this.inbox.records[slot * Field.Width + Field.Sensor] | 0;
    this.tables.sensors.list[sensor].isThinned = true;
    this.tables.counters.gauges[gaugesLength(sensor) + SensorGauge.Shed]++;
    this.inbox.slots.release(slot);
  }

  /** A whole scan that is left out costs no track a miss. The newest always stays. */
  private dropOlderScans(list: Int32Array, count: number, sensor: Sensor, share: number): void {
    const { records } = this.inbox;
    let newestScan = Number.NaN;
    let cut = Number.NEGATIVE_INFINITY;
    let newer = 0;
    for (let i = count - 1; i >= 0 && cut === Number.NEGATIVE_INFINITY; i--) {
      const at = list[i] * Field.Width;
      if (records[at + Field.Sensor] !== sensor.index) continue;
      const time = records[at + Field.Time];
      if (newer === 0) newestScan = time - Cutoff.ScanSpan * sensor.period;
      if (++newer > share && time < newestScan) cut = time;
    }
    for (let i = 0; i < count && records[list[i] * Field.Width + Field.Time] <= cut; i++)
      if (records[list[i] * Field.Width + Field.Sensor] === sensor.index) this.kept[i] = 0;
  }

  private findPlaces(list: Int32Array, count: number, sensor: Sensor): void {
    const { z, places, placeOf } = this;
    const { records } = this.inbox;
    const { world } = this.tables;
    const { geometry, fixesPlace } = this.models.of(sensor);
    // A place is wide enough for a report's error, a target's extent, and a swerve between two looks.
    const swerve = sensor.period * Math.min(world.maxAcceleration * sensor.period, world.maxSpeed);
    const extent = sensor.hasClouds ? sensor.extent : 0;
    this.perSide = 1 / (ClutterCell.Fine * sensor.grain + (fixesPlace ? extent + swerve : 0));
    const points = Math.max(sensor.points / Sample.OneIn, sensor.minPoints);
    places.clear(count, sensor.hasClouds ? Math.ceil(points) | 0 : 1);
    for (let i = 0; i < count; i++) {
      const at = list[i] * Field.Width;
      placeOf[i] = Slot.None;
      if (records[at + Field.Sensor] !== sensor.index || !this.kept[i]) continue;
      if (records[at + Field.Type] === RecordType.EmptyScan) {
        placeOf[i] = places.addReport(Nowhere.Key);
        places.squaredRange[placeOf[i]] = 0;
        continue;
      }
      geometry.convert(sensor, records, at, z, 0);
      this.hasRanges = fixesPlace && Number.isNaN(records[at + Field.Aspect]);
      const column = Math.floor(z[Measurement.IndexX] * this.perSide) | 0;
      const row = Math.floor(z[Measurement.IndexY] * this.perSide) | 0;
      placeOf[i] = places.addReport(hashCell(column, row));
      places.squaredRange[placeOf[i]] = this.hasRanges
        ? world.squaredRange(z, Measurement.Position)
        : 0;
    }
  }

  /** Marks the four places nearest to where each established track is at the time of the last report. */
  private markTracks(sensor: Sensor): void {
    const { z, place } = this;
    const { tracks, beliefs, world } = this.tables;
    this.farthest = 0;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      if (tracks.status[track] !== Status.Established) continue;
      setPlaceAt(this.tables, track, z, place);
      this.earth.outOfTrack(track, place);
      if (beliefs.hasSeen(track, sensor.index))
        this.farthest = Math.max(this.farthest, world.squaredRange(place, Place.X));
      this.earth.index(place, Place.X, place, Place.X);
      const column = Math.floor(place[Place.X] * this.perSide - 0.5) | 0;
      const row = Math.floor(place[Place.Y] * this.perSide - 0.5) | 0;
      for (let corner = 0; corner < 4; corner++)
        this.places.addTrack(hashCell(column + (corner & 1), row + (corner >> 1)));
    }
  }

  /** Within a place, the newest go. */
  private keepAllowed(count: number): void {
    const { placeOf, places } = this;
    for (let i = 0; i < count; i++)
      if (placeOf[i] !== Slot.None && places.allowed[placeOf[i]]-- <= 0) this.kept[i] = 0;
  }

  private setEnds(sensor: Sensor): void {
    const { tracksEnd, newcomersEnd } = this.places;
    const { scan, counters } = this.tables;
    sensor.tracksEnd = this.hasRanges || tracksEnd > 0 ? tracksEnd : Number.NaN;
    sensor.newcomersEnd = this.hasRanges || newcomersEnd > 0 ? newcomersEnd : Number.NaN;
    const end = Math.min(tracksEnd, Math.max(newcomersEnd, Margin.Squared * this.farthest));
    if (scan.isOverQuota && this.hasRanges && Number.isFinite(end))
      counters.gauges[gaugesLength(sensor.index) + SensorGauge.Horizon] = Math.sqrt(end);
  }
}

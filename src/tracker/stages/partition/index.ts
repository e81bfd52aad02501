import { ReportField as Field } from "../../../model/records.js";
import { Blobs } from "../../models/blobs.js";
import { Centres } from "../../models/centres.js";
import { showsMotion } from "../../models/kinematics.js";
import { isLikePost } from "../../models/outline.js";
import { longestTarget, Scenery, Spared } from "../../models/scenery.js";
import { major } from "../../models/spread.js";
import type { SensorModels } from "../../sensors/index.js";
import { Cloud } from "../../tables/clouds.js";
import type { Writing } from "../../tables/index.js";
import { Measurement as M } from "../../tables/measurements.js";
import { Ellipse, Outline } from "../../tables/outlines.js";
import {
  type Column,
  integers,
  type Optional,
  type Report,
  rowAt,
  Slot,
  type Track,
} from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Claims } from "./claims.js";

/**
 * Turns the points of each extended target into one measurement, so that the assignment stays one to one
 * (Granström, Baum and Reuter, "Extended object tracking: introduction, overview and applications").
 * A blob goes whole to the track whose outline it touches, and is divided if several sure tracks' do.
 */
export class Partition {
  private readonly claims: Claims;
  private readonly blobs: Blobs;
  private readonly scenery: Scenery;
  private readonly centres: Centres;
  /** By blob: its count of points, the track that holds it, whether another does too, and its measurement if it is no track's. */
  private readonly sizes: Column<number>;
  private readonly holder: Column<number, Optional<Track>>;
  private readonly isContested: Column<number>;
  private readonly ofBlob: Column<number, Optional<Report>>;
  private readonly ofTrack: Column<Track, Optional<Report>>;
  /** By measurement: its last point so far. */
  private readonly last: Column<Report>;

  constructor(
    private readonly tables: Writing<"clouds" | "scan" | "measurements">,
    private readonly models: SensorModels,
  ) {
    const { capacity } = tables.scan;
    this.claims = new Claims(tables);
    this.blobs = new Blobs(capacity);
    this.scenery = new Scenery(capacity, tables.parameters);
    this.centres = new Centres(tables);
    this.sizes = integers(capacity);
    this.holder = integers(capacity);
    this.isContested = integers(capacity);
    this.ofBlob = integers(capacity);
    this.ofTrack = integers(tables.tracks.capacity);
    this.last = integers(capacity);
  }

  /** Says whether the scan may be of extended targets. If so, `run` is to follow, once the gates are at its time. */
  begin(): boolean {
    const { scan, clouds, outlines } = this.tables;
    const { fixesPlace, countsTargets, sizer } = this.models.current;
    clouds.arePresent =
      (scan.sensor.hasClouds || (scan.end < outlines.until && !scan.hasIdentities)) &&
      scan.count > 0 &&
      fixesPlace &&
      !countsTargets &&
      sizer === undefined;
    return clouds.arePresent;
  }

  run(): void {
    const { scan, clouds, measurements, outlines } = this.tables;
    this.claims.run();
    if (scan.sensor.hasClouds) this.findBlobs();
    else this.blobs.separate(scan.count);
    this.findHolders();
    scan.count = this.gather();
    for (let cloud = 0 as Report; cloud < scan.count; cloud++) {
      const owner = clouds.owner[cloud];
      this.centres.write(cloud);
      const mayBeScenery =
        scan.sensor.hasClouds &&
        (owner === Slot.None || !outlines.hasTravelled(owner)) &&
        !showsMotion(measurements.rows, cloud * M.Width) &&
        this.scenery.isBeside(measurements.rows, cloud * M.Width + M.IndexX, scan.sensor);
      clouds.rows[cloud * Cloud.Width + Cloud.MayBeScenery] = mayBeScenery ? 1 : 0;
    }
  }

  /** What moves is no scenery, nor is the place where a target has come to a stop. */
  private findBlobs(): void {
    const { claims, blobs, scenery } = this;
    const { scan, measurements, outlines, tracks } = this.tables;
    const { rows } = measurements;
    const widest = (longestTarget(scan.sensor, this.tables.parameters) / Ellipse.Sigmas) ** 2;
    for (let point = 0 as Report; point < scan.count; point++) {
      const z = rowAt(point * M.Width);
      const track = claims.track[point];
      const isOfTarget =
        track !== Slot.None &&
        claims.isInside[point] === 1 &&
        tracks.status[track] === Status.Established &&
        (outlines.isStated(track) ||
          (outlines.hasTravelled(track) && major(outlines.rows, track * Outline.Width) < widest));
      scenery.isSpared[point] = isOfTarget ? Spared.InOutline : Spared.No;
      if (showsMotion(rows, z)) scenery.isSpared[point] = Spared.Moving;
      blobs.layers[point] = scenery.isSpared[point] === Spared.Moving ? 1 : 0;
      blobs.places[2 * point] = rows[z + M.IndexX];
      blobs.places[2 * point + 1] = rows[z + M.IndexY];
    }
    scenery.findBlobs(blobs, scan.count, scan.sensor);
  }

  private findHolders(): void {
    const { claims, holder, isContested, sizes } = this;
    const { scan, tracks, outlines } = this.tables;
    holder.fill(Slot.None, 0, scan.count);
    isContested.fill(0, 0, scan.count);
    sizes.fill(0, 0, scan.count);
    for (let point = 0; point < scan.count; point++)
      if (this.blobs.of[point] !== Slot.None) sizes[this.blobs.of[point]]++;
    for (let point = 0 as Report; point < scan.count; point++) {
      const blob = this.blobs.of[point];
      if (blob === Slot.None || claims.track[point] === Slot.None) continue;
      const track = claims.heir[claims.track[point] as Track];
      // A lone point just outside a sure outline is of its fringe.
      const isFringe =
        sizes[blob] === 1 && tracks.status[track] === Status.Established && outlines.has(track);
      if (!claims.isInside[point] && !isFringe) continue;
      const rival = holder[blob];
      if (rival === Slot.None || tracks.status[rival] !== Status.Established) holder[blob] = track;
      else if (rival !== track && tracks.status[track] === Status.Established)
        isContested[blob] = 1;
    }
  }

  /** Lists the points of each measurement, and returns how many of those there are. */
  private gather(): number {
    const { ofBlob, ofTrack, last } = this;
    const { scan, clouds, tracks, outlines } = this.tables;
    let count = 0 as Report;
    clouds.hasJoined = false;
    ofBlob.fill(Slot.None, 0, scan.count);
    for (let i = 0; i < tracks.slots.count; i++) ofTrack[tracks.slots.list[i]] = Slot.None;
    for (let point = 0 as Report; point < scan.count; point++) {
      const blob = this.blobs.of[point];
      if (blob === Slot.None) continue;
      const track = this.trackOf(point, blob);
      // A detector's outline is of a whole object already, and a point target gives one point.
      const isShared =
        track !== Slot.None &&
        Number.isNaN(scan.records[scan.at[point] + Field.Length]) &&
        (scan.sensor.hasClouds ? !isLikePost(this.tables, track) : outlines.has(track));
      const known = isShared ? ofTrack[track] : ofBlob[blob];
      const cloud = known === Slot.None ? (count++ as Report) : known;
      if (known === Slot.None) {
        if (isShared) ofTrack[track] = cloud;
        else ofBlob[blob] = cloud;
        clouds.owner[cloud] = track;
        clouds.first[cloud] = point;
        clouds.rows[cloud * Cloud.Width + Cloud.IsBroken] = 0;
      } else {
        clouds.hasJoined = true;
        clouds.next[last[cloud]] = point;
        if (this.blobs.of[last[cloud]] !== blob)
          clouds.rows[cloud * Cloud.Width + Cloud.IsBroken] = 1;
      }
      last[cloud] = point;
      clouds.next[point] = Slot.None;
      clouds.recordAt[point] = scan.at[point];
    }
    return count;
  }

  private trackOf(point: Report, blob: number): Optional<Track> {
    const track = this.claims.track[point];
    if (!this.isContested[blob]) return this.holder[blob];
    return track === Slot.None ? track : this.claims.heir[track];
  }
}

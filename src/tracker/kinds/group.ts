import { ReportField as Field } from "../../model/records.js";
import { Grid } from "../tables/grid.js";
import { Measurement as M } from "../tables/scan.js";
import { PositionKind } from "./position.js";

const MAX_GROUPS_PER_TRACK = 64;
const MARGIN_SIGMAS = 3;
/** How much likelier a group is to be reported round a real target than round a false track. */
const SUPPORT_ODDS = 2;

/**
 * Several targets as one circle. Where at least half of them have tracks, it vouches for those and
 * says nothing of their positions. Otherwise it is a contact for one track with a count.
 */
export class GroupKind extends PositionKind {
  override readonly seesGroups = true;
  private readonly grid = new Grid(this.scene.scan.capacity);
  /** By report: the radius to look in, and how many tracks are there. */
  private readonly reach = new Float64Array(this.scene.scan.capacity);
  private readonly members = new Int32Array(this.scene.scan.capacity);

  override fuse(): void {
    const { scan, tracks } = this.scene;
    this.indexGroups();
    for (let i = 0; i < tracks.slots.count; i++) this.countMember(tracks.slots.list[i]);
    for (let i = tracks.slots.count - 1; i >= 0; i--) this.support(tracks.slots.list[i]);
    let unresolved = 0;
    for (let report = 0; report < scan.count; report++) {
      if (!this.isResolved(report)) scan.at[unresolved++] = scan.at[report];
    }
    scan.count = unresolved;
    this.contacts.fuse(this);
  }

  override accept(track: number, report: number): void {
    const { scan, tracks } = this.scene;
    const count = scan.records[scan.at[report] + Field.Count];
    tracks.count[track] = count || 1;
    tracks.radius[track] = scan.records[scan.at[report] + Field.Radius];
  }

  private isGroup(track: number): boolean {
    return !Number.isNaN(this.scene.tracks.count[track]);
  }

  private indexGroups(): void {
    const { grid, reach } = this;
    const { scan } = this.scene;
    let widest = 0;
    this.locate();
    for (let report = 0; report < scan.count; report++) {
      const z = report * M.Width;
      const radius = scan.records[scan.at[report] + Field.Radius];
      const sigma = Math.sqrt(Math.max(scan.measurements[z + M.XX], scan.measurements[z + M.YY]));
      reach[report] = (radius || 0) + MARGIN_SIGMAS * sigma;
      widest = Math.max(widest, reach[report]);
      this.members[report] = 0;
    }
    grid.halfWidth = grid.halfHeight = widest;
    grid.cellSize = 2 * widest;
    grid.clear(scan.count);
    for (let report = 0; report < scan.count; report++) {
      grid.x = scan.measurements[report * M.Width + M.X];
      grid.y = scan.measurements[report * M.Width + M.Y];
      grid.add(report);
    }
  }

  /** Lists in the grid's `found` the groups that a track is inside, and returns how many. */
  private findGroups(track: number): number {
    const { grid } = this;
    const { scan, tracks, filter } = this.scene;
    filter.envelope.time = scan.end;
    filter.envelope.surround(tracks.estimate[track]);
    grid.x = filter.envelope.x;
    grid.y = filter.envelope.y;
    const candidates = grid.search(MAX_GROUPS_PER_TRACK);
    let inside = 0;
    for (let i = 0; i < candidates; i++) {
      const report = grid.found[i];
      const dx = scan.measurements[report * M.Width + M.X] - grid.x;
      const dy = scan.measurements[report * M.Width + M.Y] - grid.y;
      if (dx * dx + dy * dy <= this.reach[report] ** 2) grid.found[inside++] = report;
    }
    return inside;
  }

  private countMember(track: number): void {
    if (this.isGroup(track) || !this.scene.tracks.published[track]) return;
    for (let i = this.findGroups(track) - 1; i >= 0; i--) this.members[this.grid.found[i]]++;
  }

  private isResolved(report: number): boolean {
    const { scan } = this.scene;
    const members = this.members[report];
    return members > 0 && !(2 * members < scan.records[scan.at[report] + Field.Count]);
  }

  private support(track: number): void {
    const { scan, tracks } = this.scene;
    for (let i = this.findGroups(track) - 1; i >= 0; i--) {
      const report = this.grid.found[i];
      if (!this.isResolved(report)) continue;
      if (this.isGroup(track)) {
        this.contacts.end(track);
        return;
      }
      // A group with more tracks than members cannot say which of them are real.
      if (
        !tracks.published[track] ||
        this.members[report] > scan.records[scan.at[report] + Field.Count]
      )
        continue;
      const raised = SUPPORT_ODDS * tracks.existence[track];
      tracks.existence[track] = raised / (raised + 1 - tracks.existence[track]);
      tracks.vouched[track] = Math.max(tracks.vouched[track], scan.end + 2 * scan.sensor.period);
      return;
    }
  }
}

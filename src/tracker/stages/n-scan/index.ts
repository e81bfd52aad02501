import { Gauge, Rung } from "../../../model/gauges.js";
import { ReportField } from "../../../model/records.js";
import type { LinkListener } from "../../probe.js";
import type { SensorModels } from "../../sensors/index.js";
import type { Writing } from "../../tables/index.js";
import { type Report, Slot, type Track } from "../../tables/rows.js";
import { Status } from "../../tables/tracks.js";
import { Flow } from "./flow.js";
import { PathBelief } from "./path-belief.js";
import { Pruning } from "./pruning.js";
import { Window } from "./window.js";

const NO_FLOW = { run(): void {} };

/**
 * Keeps a few hypotheses for each contested track, so that later scans can revise which reports fed
 * it. It tells the listener of each report once that is final.
 */
export class NScan {
  private readonly window: Window;
  private readonly belief: PathBelief;
  private readonly pruning: Pruning;
  private readonly flow: Pick<Flow, "run">;
  /** How many hypotheses a track may keep after this scan. */
  private beam = 1;
  /** Whether every track has one hypothesis, and an empty window. */
  private isSettled = true;

  constructor(
    private readonly tables: Writing<"hypotheses">,
    private readonly models: SensorModels,
    private readonly listener: LinkListener | undefined,
  ) {
    this.window = new Window(tables, listener);
    this.belief = new PathBelief(tables, this.window);
    this.pruning = new Pruning(tables, this.window, this.belief);
    const isFlow = tables.profile.association.method === "flow" && this.window.layers > 0;
    this.flow = isFlow ? new Flow(tables, this.window) : NO_FLOW;
  }

  /** Comes before the gates. Multiscan spends the room that the cycle's reports leave in the capacity. */
  begin(): void {
    const { window } = this;
    const { scan, hypotheses, tracks, clouds } = this.tables;
    // Clouds are drawn round the first hypotheses, and so cannot speak for the others.
    const isJoined = clouds.arePresent && clouds.hasJoined;
    const spare = isJoined ? 1 : (scan.capacity / scan.cycleCount) | 0;
    this.beam = scan.rung === Rung.Exact ? Math.min(spare, hypotheses.perTrack) : 1;
    if (this.beam > 1) window.advance();
    else if (this.isSettled) return;
    this.isSettled = this.beam === 1;
    for (let i = 0; i < tracks.slots.count; i++) {
      const track = tracks.slots.list[i];
      hypotheses.hasBranched[track] = 0;
      if (window.depth[track] > 0 && (this.beam === 1 || window.isStale(track))) this.decide(track);
    }
  }

  /** Comes before the assignment. */
  weigh(): void {
    const { clusters, counters } = this.tables;
    const contested = clusters.count - clusters.firstContested;
    if (this.beam > 1) this.belief.run();
    else if (this.window.layers > 0 && contested > 0 && !this.tables.clouds.arePresent) {
      counters.gauges[Gauge.SingleScanClusters] += contested;
      counters.stepDown(Rung.SingleScan);
    }
    this.flow.run(this.beam > 1 && contested > 0);
  }

  /** Comes after it. */
  prune(): void {
    const { pairs, tracks, gates, hypotheses, estimates, assignment, scan } = this.tables;
    if (this.beam === 1) {
      if (this.listener !== undefined)
        for (let i = 0; i < pairs.gatedCount; i++) this.linkChosen(pairs.gated[i]);
      return;
    }
    // Every track that could still be opened must find an estimate, and a track's old ones outlive its new ones' making.
    let spare = estimates.slots.free - tracks.slots.free - hypotheses.perTrack;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      // Labels belong to a track and not to a hypothesis, so an identity is taken for good.
      const mayBranch =
        !(scan.hasIdentities && assignment.chosen[track] !== Slot.None) &&
        tracks.status[track] === Status.Established &&
        !gates.isSharp[track] &&
        !assignment.isShared[track];
      this.pruning.prune(track, mayBranch ? Math.max(Math.min(this.beam, spare), 1) : 1);
      spare -= hypotheses.count[track] - 1;
      if (hypotheses.count[track] === 1) this.linkPath(track, tracks.number, track);
    }
  }

  follow(): void {
    const { tracks, hypotheses, assignment } = this.tables;
    for (let i = 0; i < tracks.closedCount; i++)
      this.linkPath(tracks.closed[i], tracks.closedNumber, i);
    for (let i = 0; i < tracks.openedCount; i++) {
      hypotheses.reset(tracks.opened[i]);
      if (this.models.current.fixesPlace && assignment.owner[tracks.openedBy[i]] === Slot.None)
        this.link(tracks.openedBy[i], tracks.opened[i]);
    }
  }

  /** Makes every track's first hypothesis final. */
  finish(): void {
    const { slots } = this.tables.tracks;
    for (let i = 0; i < slots.count; i++) this.decide(slots.list[i]);
  }

  private decide(track: Track): void {
    this.linkPath(track, this.tables.tracks.number, track);
    this.tables.hypotheses.reset(track);
  }

  /** Empties a track's window, with its first hypothesis as the truth. */
  private linkPath<Key extends number>(
    track: Track,
    numbers: Readonly<Record<Key, number>>,
    at: Key,
  ): void {
    const { window } = this;
    const path = window.pathOf(this.tables.hypotheses.of(track));
    for (let layer = 0; layer < window.depth[track]; layer++)
      window.link(window.paths[path + layer], numbers, at);
    window.depth[track] = 0;
  }

  private linkChosen(track: Track): void {
    const { pairs, assignment } = this.tables;
    const chosen = assignment.chosen[track];
    if (chosen !== Slot.None) this.link(pairs.report[chosen], track);
  }

  private link(report: Report, track: Track): void {
    const { scan, tracks, clouds } = this.tables;
    const { listener } = this;
    if (listener === undefined) return;
    listener(scan.records[scan.at[report] + ReportField.Serial], tracks.number[track]);
    if (!clouds.arePresent) return;
    for (
      let point = clouds.next[clouds.first[report]];
      point !== Slot.None;
      point = clouds.next[point]
    )
      listener(scan.records[clouds.recordAt[point] + ReportField.Serial], tracks.number[track]);
  }
}

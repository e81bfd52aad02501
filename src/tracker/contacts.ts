import type { BatchSolver } from "../assign/batch.js";
import { Ambiguity } from "./association/ambiguity.js";
import { Belief } from "./association/belief.js";
import { Branches } from "./association/branches.js";
import { Clusters } from "./association/clusters.js";
import { rateDifficulty } from "./association/difficulty.js";
import { Gate } from "./association/gate.js";
import { Jvc } from "./association/jvc.js";
import { Multiscan } from "./association/multiscan.js";
import { type Method, Nearest, takeNearest } from "./association/nearest.js";
import { ReportIndex } from "./association/report-index.js";
import { Window } from "./association/window.js";
import { Bias } from "./bias/bias.js";
import type { ContactKind } from "./kinds/kind.js";
import { Births } from "./lifecycle/births.js";
import { ClutterMap } from "./lifecycle/clutter-map.js";
import { Endings } from "./lifecycle/endings.js";
import { Existence } from "./lifecycle/existence.js";
import { Identities } from "./lifecycle/identities.js";
import type { Scene } from "./scene.js";
import { Stage } from "./stages.js";
import { Slot } from "./tables/slots.js";

/** The way of a scan of contacts into the tracks. */
export class Contacts {
  readonly births: Births;
  readonly endings: Endings;
  readonly window: Window;
  readonly bias: Bias;
  private readonly multiscan: Multiscan | undefined;
  private readonly clutter: ClutterMap;
  private readonly identities: Identities;
  private readonly existence: Existence;
  private readonly gate: Gate;
  private readonly clusters: Clusters;
  private readonly belief: Belief;
  private readonly ambiguity: Ambiguity | undefined;
  private readonly method: Method;
  private hasDoubts = false;

  constructor(
    private readonly scene: Scene,
    solver: BatchSolver,
  ) {
    const { method } = scene.profile.association;
    const index = new ReportIndex(scene);
    const branches = new Branches(scene);
    const ambiguity = new Ambiguity(scene);
    this.clutter = new ClutterMap(scene);
    this.identities = new Identities(scene);
    this.existence = new Existence(scene);
    this.window = new Window(scene);
    this.endings = new Endings(scene, this.window);
    this.births = new Births(scene, this.clutter, this.identities, this.existence, this.endings);
    this.gate = new Gate(scene, index, this.identities, branches, this.window);
    this.bias = new Bias(scene, index);
    this.multiscan =
      method === "multiscan" ? new Multiscan(scene, branches, this.window, ambiguity) : undefined;
    this.clusters = new Clusters(scene);
    this.belief = new Belief(scene, this.clusters);
    this.ambiguity = method === "nearest" ? undefined : ambiguity;
    if (method === "nearest") this.method = new Nearest(scene);
    else this.method = method === "belief" ? this.belief : new Jvc(scene, this.clusters, solver);
  }

  fuse(kind: ContactKind): void {
    const { scene } = this;
    scene.enter(Stage.Gate);
    kind.locate();
    this.clutter.price();
    this.multiscan?.begin();
    this.gate.run(kind);
    scene.enter(Stage.Cluster);
    this.clusters.find();
    scene.enter(Stage.Solve);
    this.assign();
    scene.enter(Stage.Update);
    this.bias.sampleContacts();
    this.update(kind);
    scene.enter(Stage.Lifecycle);
    if (this.hasDoubts) this.settleDoubts();
    this.look();
    this.births.run(kind);
    this.clutter.learn();
  }

  /** Takes the scan as evidence for and against every track. */
  look(): void {
    const { existence } = this;
    const { slots } = this.scene.tracks;
    for (let i = slots.count - 1; i >= 0; i--) {
      const track = slots.list[i];
      if (existence.isSettled(track)) continue;
      if (existence.look(track) && existence.isSpent(track, this.clutter)) this.end(track);
    }
  }

  end(track: number): void {
    this.endings.end(track);
  }

  takeBearing(track: number, report: number): void {
    const { tracks, estimates, filter } = this.scene;
    const { inflation } = filter.corrector;
    for (let row = tracks.estimate[track]; row !== Slot.None; row = estimates.next[row]) {
      filter.corrector.inflation = inflation;
      filter.update(row, report, report);
    }
    this.existence.countHit(track, report);
    if (tracks.confirmed[track]) this.scene.linkReport(report, track);
  }

  private assign(): void {
    const { clusters, scene } = this;
    this.multiscan?.weigh(clusters.count - clusters.firstContested);
    for (let cluster = clusters.plainCount; cluster < clusters.firstContested; cluster++)
      takeNearest(scene, clusters.members[cluster]);
    this.method.assign();
    this.belief.weighEvidence();
    rateDifficulty(scene, clusters);
  }

  private update(kind: ContactKind): void {
    const { scene, multiscan, existence } = this;
    const { scan, pairs, tracks, filter, pool } = scene;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      const chosen = pairs.chosen[track];
      const isPooled = tracks.pooled[track] === 1;
      if (chosen === Slot.None) {
        if (!isPooled) multiscan?.grow(track);
        continue;
      }
      const report = pairs.report[chosen];
      kind.accept(track, report);
      if (isPooled) {
        pool.add(track, this.soften(track, report));
        filter.updateAttributes(tracks.estimate[track], report);
        scene.linkReport(report, track);
      } else if (!multiscan?.grow(track)) {
        filter.update(tracks.estimate[track], this.soften(track, report), report);
        scene.linkReport(report, track);
      }
      if (scan.hasLabels) this.identities.accept(track, report);
      existence.corroborate(track, report);
      existence.countHit(track, report);
      if (tracks.bearingsOnly[track]) tracks.bearingsOnly[track] = tracks.doubted[track] = 0;
      else if (tracks.doubted[track]) this.hasDoubts = true;
    }
  }

  private soften(track: number, report: number): number {
    const { pairs } = this.scene;
    const hasRivals = pairs.end[track] - pairs.first[track] > 1;
    return hasRivals && this.ambiguity !== undefined ? this.ambiguity.soften(track) : report;
  }

  /** Once no stage holds a list of tracks, a doubted one may replace its elder. */
  private settleDoubts(): void {
    const { pairs, tracks } = this.scene;
    this.hasDoubts = false;
    for (let i = 0; i < pairs.gatedCount; i++) {
      const track = pairs.gated[i];
      if (!tracks.doubted[track] || pairs.chosen[track] === Slot.None) continue;
      const elder = this.identities.judge(track, pairs.report[pairs.chosen[track]]);
      if (elder !== Slot.None && pairs.chosen[elder] === Slot.None)
        this.endings.merge(track, elder);
    }
  }
}

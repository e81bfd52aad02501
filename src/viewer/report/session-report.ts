import { readFileSync } from "node:fs";
import { compare, type Point } from "../../lab/score/points.js";
import { Scorer } from "../../lab/score/scorer.js";
import type { Finding } from "../../lab/soak/verdict.js";
import type { Table } from "../../lab/study-result.js";
import type { Track } from "../../model/track.js";
import type { RunStats } from "../../realtime/stats.js";
import type { Observer, Session, Truth } from "../../session/observer.js";
import { type Caption, Framer } from "../framer.js";
import { COAST_FILE } from "../page-file.js";
import type { Recording, ReportContents } from "../protocol.js";
import { Archive } from "./archive.js";
import {
  histogramOf,
  learntTables,
  runTable,
  scoreTable,
  stageTable,
  verdictTable,
} from "./figures.js";
import { openReportFile } from "./report-file.js";
import { TruthFile } from "./truth-file.js";

export interface ReportOptions {
  caption: Caption;
  /** A file of truth, for a run that is no simulation. */
  truth?: string;
  /** How far a track may be from its target, in metres. */
  cutoff?: number;
  verdict?(stats: RunStats): Finding[];
  note(message: string): void;
}

/** As `score` has it. */
const DEFAULT_CUTOFF = 50;

/** What a report keeps of a session. */
class Chronicle {
  private readonly archive = new Archive();
  private readonly cutoff: number;
  private readonly scorer: Scorer;

  constructor(
    private readonly session: Session,
    private readonly framer: Framer,
    private readonly options: ReportOptions,
    private readonly truthFile?: TruthFile,
  ) {
    this.cutoff = options.cutoff ?? DEFAULT_CUTOFF;
    this.scorer = new Scorer(this.cutoff);
  }

  add(t: number, tracks: Track[], simulated?: Truth[]): void {
    const { session, framer } = this;
    const truth: Point[] | undefined =
      this.truthFile?.at(t, session.dictionary.origin) ??
      simulated?.map((target) => ({ ...target, id: String(target.id) }));
    const own = framer.ownShip(session);
    const alarms = session.watch?.alarms;
    this.archive.offer(() => framer.frame(session, { t, tracks, own, alarms, truth }));
    if (truth === undefined) return;
    const points = tracks.map(({ track, x, y, alt }) => ({ id: String(track), x, y, alt }));
    this.scorer.add(compare(truth, points, this.cutoff));
  }

  contents(stats: RunStats): ReportContents {
    const { live } = this.session;
    const { caption, verdict } = this.options;
    const { cycleMs, budgetMs, dataAgeMs } = stats;
    return {
      title: caption.title,
      description: live
        ? "A live run. A cycle's time counts from its scheduled start."
        : "A replay, run as fast as it would go. It had no deadlines to miss.",
      recording: this.archive.outputs > 0 ? this.recording() : undefined,
      histograms: [
        histogramOf("Cycle time (ms)", cycleMs, budgetMs),
        ...(dataAgeMs ? [histogramOf("From a report's arrival to output (ms)", dataAgeMs)] : []),
      ],
      charts: [],
      tables: [
        ...(verdict ? [verdictTable(verdict(stats))] : []),
        ...this.scoreTables(),
        ...learntTables(stats),
        runTable(stats, live),
        stageTable(stats),
      ],
    };
  }

  private recording(): Recording {
    const scene = this.framer.scene(this.session);
    const { stride } = this.archive;
    const coast = scene.origin && readFileSync(COAST_FILE, "base64");
    return { scene, frames: this.archive.frames(), stride, coast };
  }

  private scoreTables(): Table[] {
    const scores = this.scorer.scores();
    const unit = this.framer.scene(this.session).domain === "image" ? "px" : "m";
    if (scores.instants > 0) return [scoreTable(scores, this.cutoff, unit)];
    const { truth, note } = this.options;
    if (truth !== undefined) {
      note(`${truth}: no scores, since no output shares a time and coordinates with it`);
    }
    return [];
  }
}

/** Writes a session as one page, when it ends. */
export async function reportSession(path: string, options: ReportOptions): Promise<Observer> {
  const truthFile = options.truth === undefined ? undefined : await TruthFile.read(options.truth);
  const file = await openReportFile(path);
  const framer = new Framer(options.caption);
  let chronicle: Chronicle | undefined;
  return {
    start(session) {
      chronicle = new Chronicle(session, framer, options, truthFile);
    },
    record: (record) => framer.record(record),
    output: (t, tracks, truth) => chronicle?.add(t, tracks, truth),
    finish: (stats) => chronicle && file.write(chronicle.contents(stats)),
    close: () => file.close(),
  };
}

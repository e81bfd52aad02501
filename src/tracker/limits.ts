// Bounds on memory and work, and the approximations that keep to them. None is part of the model.
// They are const enums, which compile to literals.

export const enum Limit {
  ScansPerCycle = 128,
  /** The inbox holds this many cycles' worth of reports, and no fewer than the least. */
  InboxCycles = 4,
  LeastInbox = 1024,
  /** A scan in which one label comes again is split, into at most this many. */
  RepeatsPerScan = 8,
  PairsPerTrack = 16,
  /** A track that is tentative or lost has a wide gate, and only its nearest reports matter. */
  PairsPerDoubtfulTrack = 4,
  /** The tracks share this many candidate reports in a scan, but each may have the least. */
  CandidatesPerScan = 524288,
  LeastCandidates = 128,
  HypothesesPerTrack = 8,
  /** With multiscan association, there is room for this many hypotheses a track on average. */
  MeanHypotheses = 4,
  /** About this many of the sharp tracks take the full path at a time, and teach what their sensors are like. */
  SampledTracks = 6,
  /** So that a storm in one place cannot fill the table. */
  BirthsPerCell = 32,
  BirthsPerCellWhenShedding = 4,
  /** The most that is looked at in a chain of a hash table, or among a track's neighbours. */
  Neighbours = 32,
}

export const enum Cutoff {
  /** The squared radius of a gate, and of the wider one that is tried if that is empty. */
  Gate = 18,
  WideGate = 150,
  /** Odds below this, against a miss or against the likeliest alternative, are dropped. */
  Odds = 0.01,
  /** A rival report less likely than this, against the chosen one, is left out of the update. */
  RivalOdds = 0.02,
  /** One report hardly moves a sharp track, so it can do without those this much worse than its best. */
  SharpOdds = 0.001,
  /** Rest, if it is less probable than this, adds nothing to the likelihood of a report. */
  ModeWeight = 0.001,
  /** A probability of existence that is too small to keep. */
  Existence = 1e-5,
  /** A track is kept while it is this many times as likely as a newcomer, where it is likeliest. */
  Worth = 1,
  /** A track is sharp if its variance is at most this share of a report's. */
  Sharp = 0.5,
  /** A sharp track's reports are compressed over this time, in τ. */
  CompressionSpan = 0.11,
  /** Errors count as independent if more than this share of their variance is new in each report. */
  White = 0.5,
  /** Merges, offsets and the map of targets change slowly, and are looked at this often, in τ. */
  ReviewSpan = 0.14,
  /** Reports this share of a period apart may be of one target, and so are of two scans. */
  ScanSpan = 0.7,
  /** Two times this close are one: epoch seconds are only good to a quarter of a microsecond. */
  Instant = 1e-6,
}

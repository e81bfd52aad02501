// Every parameter of the model. None has a unit: lengths and times come from the profile, as
//   v, the top speed, and a, the top acceleration;
//   τ = v / a, the time to reach full speed, and ℓ = v τ, the length of a manoeuvre;
//   T = √(τ · the interval between a sensor's reports), the tempo at which a scene changes.
// docs/explanation/tracking.md has the equations.

export const PARAMETERS = {
  // Motion

  /** The density of white acceleration while cruising, in v a. */
  cruiseNoise: 0.0004,
  /** The standard deviation of a manoeuvre's acceleration along each axis, in a. */
  manoeuvreAcceleration: 0.35,
  /** How long that acceleration lasts, in τ. */
  manoeuvreTime: 0.85,
  /** The density of white acceleration that stands in for a whole manoeuvre, in v a. */
  manoeuvreNoise: 0.06,
  /** The share of that noise which is sudden, and cannot be foreseen from the acceleration so far. */
  swerveNoise: 0.2,
  /** How quickly a track's manoeuvre scale follows its innovations. */
  manoeuvreLearning: 0.3,
  /** The mean time in the cruising mode, and in the manoeuvring mode, in τ. */
  movingDwell: 1.5,
  /** The mean time at rest, in τ. */
  restingDwell: 15,
  /** How far a target at rest wanders in τ, as a vessel swings at anchor, in ℓ. */
  restingDrift: 0.003,
  /** The share of newcomers that are at rest, and of slow targets whose next mode is rest. */
  restingShare: 0.2,
  /** The standard deviation of a newcomer's velocity along each axis, in v. */
  newcomerSpeed: 0.5,
  /** Climb and its changes, as a share of the motion over the ground. */
  verticalMotion: 0.15,
  /** Below this speed a target counts as parked or moored, in v. */
  crawlSpeed: 0.04,

  // Errors

  /** The share of errors that follow Student's t with four degrees of freedom, and not a Gaussian. */
  tailShare: 0.1,
  /** The tail of the motion is a Gaussian of this many times its variance, since acceleration is bounded. */
  motionTail: 4,
  /** The most that one track's noise variance may differ from its sensor's, as a factor. */
  noiseScaleRange: 100,
  /** The squared standard errors at which a track's own noise scale is believed. */
  noiseScaleEvidence: 4,
  /** The least share of a stated velocity's variance that a target at rest shows as scatter. */
  leastVelocityScatter: 0.003,
  /** The variance of a sensor's offset that has not been learnt, in that of its errors. */
  offsetVariance: 0.5,
  /** The number of recent reports from which a noise scale or a source's smoothness is learnt. */
  noiseMemory: 30,

  // Newcomers and clutter

  /** The unseen targets in the area when a sensor begins. */
  initialTargets: 30,
  /** New targets in the area in each of a sensor's periods, away from known ones. */
  births: 0.1,
  /** Targets gather, so new ones appear beside known ones as often as those go. Within this, in ℓ. */
  gatheringRadius: 2,
  /** Stray reports for each new target, which even a sensor with no stated clutter sends. */
  strays: 1,
  /** The number of periods that the clutter map remembers. */
  clutterMemory: 30,

  // Existence and detection

  /** A target's mean life, in T. */
  lifetime: 100,
  /** The share of the targets that go from all sensors at once and come back. */
  occludedShare: 0.1,
  /** The mean time until a target in a sensor's view is hidden from it, in T. */
  timeInView: 2000,
  /** The time after which a hidden target is likeliest to have come back, in T. */
  timeHidden: 10,
  /** How much each second that a target has been hidden adds to that time. */
  hiddenPersistence: 1,
  /** The probability that a sensor cannot see a target that it has seen seldom or never. */
  hiddenShare: 0.2,
  /** The probability that a look misses a target, whatever the sensor's stated pd. */
  leastMiss: 0.02,
  /** The probability at each report that a target has changed its rhythm. */
  rhythmChange: 0.003,
  /** How closely a rhythm repeats, as a share of its interval. */
  rhythmJitter: 0.05,
  /** The likelihood of a report that comes long before it is due, against one that is due. */
  earlyReport: 0.05,
  /** The periods between the reports of a craft at rest that announces itself. */
  restingInterval: 20,
  /** The share of a cluttered sensor's newcomers that are lasting artefacts, such as wakes. */
  artefactShare: 0.3,
  /** The same beside a target that other sensors see, where second echoes lie. */
  echoShare: 0.9,
  /** An artefact's mean life, in T. */
  artefactLifetime: 25,
  /** About how many looks in a row see one at most, if it lies beside no target. */
  loneArtefactLooks: 20,
  /** The odds that a cluttered sensor has a line through a false track, against those for a real one. */
  lineCoincidence: 0.25,
  /** The probability of existence of a point where two unexplained bearings cross. */
  crossingExistence: 0.002,

  // Extent

  /** The squared distance from a track's centre, in the spread of its points, within which a point is its own. */
  outlineGate: 6.5,
  /** Two outlines overlap within this squared distance. Ellipses that touch are at 8. */
  outlineOverlap: 4,
  /** The number of recent looks from which an outline is learnt. */
  outlineMemory: 20,
  /** The weight of a look that shows clearly less than the outline, and so is probably of a part. */
  partialWeight: 0.05,
  /** A blob this many times as long as its sensor's targets, and as four of its gaps, is scenery. */
  sceneryLength: 3,
  /** The most periods for which its place is remembered. */
  sceneryMemory: 300,

  // Labels

  /** How much likelier a track's identity is from its own target than from a newcomer. */
  identityOdds: 1e6,
  /** The probability that a report bears an identity which is not its target's. */
  garbledIdentity: 1e-5,
  /** The probability that a false report bears an identity, or a newcomer one that is taken. */
  falseIdentity: 0.002,
  /** How much likelier a source's number is from its own target, and another one less likely. */
  numberOdds: 200,
  /** The missed reports after which a source has as likely as not given its number away. */
  numberMemory: 4,
  /** How much likelier a group is to be reported round a real target than round a false track. */
  groupOdds: 2,
  /** The power of the odds of a detector's confidence by which a report is likelier to be true. */
  confidencePower: 3,
  /** The least that a score can make those odds, for a track that is in an image, or that another sensor sees. */
  leastScoreOdds: 0.03,
  /** The same against its being of a detector's lasting mistake. */
  artefactPower: 2,
  /** How much a report's variance grows as its confidence falls to nothing, in its sensor's. */
  weakBlur: 5,
  /** The scale of the change in the log of a box's width from one report to the next. */
  widthChange: 0.25,
  /** The share of half a change in a box's size, squared, that is a variance of its centre. */
  reshaping: 0.5,
  /** The share of a box's shape that is kept at each report. */
  aspectMemory: 0.1,

  // Decisions

  /** A track is confirmed once its probability of existence passes this. */
  confirmation: 0.95,
  /** A track that is shown is taken back once it is this likely to be an artefact. */
  retraction: 0.75,
  /** Two tracks that no sensor tells apart are one within this squared distance. */
  mergeDistance: 13,
  /** The odds at which two tracks that stay alike are merged. */
  mergeOdds: 50,
  /** The variance of the echoes of one target, in that of the sensor's errors. */
  echoExtent: 2,
  /** An offset is applied from this many squared standard errors. */
  biasEvidence: 25,
  /** The comparisons of sensors that one target is worth, until it has moved on and shows another side. */
  aspectComparisons: 4,
};

export type Parameters = Readonly<typeof PARAMETERS>;

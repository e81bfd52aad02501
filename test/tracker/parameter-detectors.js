import { clean, error, meanShown, positionError } from "./parameter-support.js";
import { line } from "./support.js";

const target = line(0, 0, 10, 0);
const detector = { sensors: { a: clean(10, { clutterPerScan: 1 }) }, until: 100 };
const aspectError = error(({ width, height }) => width / height - 0.4, 10);

export const DETECTORS = {
  confidencePower: {
    so: "a sure detection is preferred to a weak one beside it",
    scene: {
      ...detector,
      profile: { sensors: { a: clean(10, { clutterPerScan: 1, minConfidence: 0.5 }) } },
      reports: (t, near) => [
        near({ ...target(t), confidence: 0.9 }),
        near({ x: 10 * t, y: 25, confidence: 0.45 }),
      ],
      measure: positionError(target, 20),
    },
    atMost: 7.8,
    off: 0,
  },
  artefactPower: {
    so: "what a detector keeps seeing, and never believes, is not shown",
    scene: {
      ...detector,
      reports: (t, near) => [near({ ...target(t), confidence: 0.35 })],
      measure: meanShown(20),
    },
    atMost: 0,
    off: 0,
  },
  weakBlur: {
    so: "a weak detection moves a track less than a sure one",
    scene: {
      ...detector,
      reports: (t, near) => [
        t % 3 === 2
          ? near({ ...target(t), confidence: 0.3 }, 25)
          : near({ ...target(t), confidence: 0.99 }),
      ],
      measure: positionError(target, 20),
    },
    atMost: 10,
    off: 0,
  },
  aspectMemory: {
    so: "a box's shape is steadier than its detections'",
    scene: {
      sensors: { a: { kind: "box", period: 1 } },
      until: 60,
      reports: (_, __, random) => [
        { left: 100, top: 100, width: random.normal(40, 4), height: 100 },
      ],
      measure: aspectError,
    },
    atMost: 0.03,
    off: 0,
  },
};

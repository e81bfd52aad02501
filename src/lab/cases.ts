import { BOX_SENSOR, BOX_WORLD } from "../model/box.js";
import type { Area, Profile, SensorProfile } from "../model/profile.js";
import type { SimulationOptions } from "./simulator.js";

export interface Case {
  summary: string;
  profile: Profile;
  options: SimulationOptions;
}

const square = (side: number): Area => [-side / 2, -side / 2, side / 2, side / 2];

const camera: SensorProfile = { period: 0.5, clutterPerScan: 2, sigma: { position: 8 } };
const radarAt = (range: number): SensorProfile => ({
  kind: "polar",
  clutterPerScan: 5,
  position: [0, -range],
  sigma: { range: 10, azimuth: 0.05, rangeRate: 1 },
});
const link: SensorProfile = {
  kind: "track",
  period: 5,
  clutterPerScan: 0,
  sigma: { position: 20, velocity: 2 },
};

/**
 * The range of test cases in Malkoff, "Evaluation of the Jonker-Volgenant-Castanon (JVC) assignment
 * algorithm for track association", section 4.1, which gives their limits but not the cases.
 */
export const PAPER_CASES: Record<string, Case> = {
  sparse: {
    summary: "10 vehicles, 500 m apart; a camera and a radar",
    profile: { area: square(20000), sensors: { camera, radar: radarAt(15000) } },
    options: { targets: 10, companySize: 5, convoyShare: 1, spacing: [500, 500] },
  },
  convoys: {
    summary: "48 vehicles in convoys, 25 to 100 m apart; a camera, a radar and a late track link",
    profile: { area: square(20000), sensors: { camera, radar: radarAt(15000), link } },
    options: { targets: 48, convoyShare: 1, spacing: [25, 100] },
  },
  parked: {
    summary: "40 vehicles standing 11 to 50 m apart; a camera",
    profile: { area: square(2000), sensors: { camera } },
    options: { targets: 40, convoyShare: 1, spacing: [11, 50], topSpeed: 0 },
  },
  crossing: {
    summary: "100 vehicles that turn hard and cross in 2 by 2 km; a radar that drops out",
    profile: { area: square(2000), sensors: { radar: radarAt(30000) } },
    options: {
      targets: 100,
      convoyShare: 0,
      quirks: { radar: { dropout: { every: 20, seconds: 4 } } },
    },
  },
  mixed: {
    summary: "200 vehicles, 11 to 500 m apart; all five kinds of sensor, with delays and a dropout",
    profile: {
      sensors: {
        camera,
        infrared: { ...camera, period: 1, pd: 0.7, classAccuracy: 0.7, sigma: { position: 15 } },
        radar: radarAt(0),
        airborne: { ...radarAt(0), period: 2 },
        link,
        finder: { kind: "bearing", period: 2, pd: 0.3, clutterPerScan: 0, position: [0, -150000] },
        spotter: { kind: "group", period: 10, clutterPerScan: 0, sigma: { position: 50 } },
      },
    },
    options: { targets: 200 },
  },
  distant: {
    summary: "200 vehicles, 11 to 500 m apart; one late radar 250 km away, and no classes",
    profile: { area: square(40000), sensors: { radar: { ...radarAt(250000), period: 2 } } },
    options: { targets: 200, quirks: { radar: { delay: [1, 2] } } },
  },
};

export const CASES: Record<string, Case> = {
  ...PAPER_CASES,
  airborne: {
    summary:
      "30 drones that climb, some above one another; a radar and a camera on a banking aircraft",
    profile: {
      area: square(4000),
      sensors: {
        ins: { kind: "pose", period: 0.04 },
        radar: {
          kind: "polar",
          period: 0.5,
          clutterPerScan: 5,
          sigma: { range: 5, azimuth: 0.3, elevation: 0.4, rangeRate: 1 },
          mount: { on: "ins", offset: [1.5, 0, 0.3], pitch: -10 },
        },
        camera: {
          kind: "bearing",
          period: 0.1,
          clutterPerScan: 1,
          sigma: { azimuth: 0.1, elevation: 0.1 },
          coverage: { azimuth: [300, 60] },
          mount: { on: "ins", offset: [0.5, 0.8, 0.2], yaw: 20, pitch: -15, roll: 5 },
        },
      },
    },
    options: { targets: 30, convoyShare: 0 },
  },
  clouds: {
    summary: "20 people in a hall; a radar that gives 100 points of each, 10 times a second",
    profile: {
      area: square(80),
      capacity: { reportsPerCycle: 4096 },
      motion: { maxSpeed: 2.5, maxAcceleration: 2 },
      sensors: {
        radar: {
          kind: "polar",
          period: 0.1,
          clutterPerScan: 5,
          position: [0, -40],
          sigma: { range: 0.04, azimuth: 0.1, rangeRate: 0.2 },
          points: 100,
          minPoints: 3,
          extent: 0.6,
        },
      },
    },
    options: { targets: 20, convoyShare: 0 },
  },
  walkers: {
    summary: "20 people who hide one another in an image; a detector's boxes, 30 times a second",
    profile: {
      ...BOX_WORLD,
      rateHz: 30,
      outputHz: 30,
      sensors: { camera: { kind: "box", ...BOX_SENSOR } },
    },
    options: { targets: 20 },
  },
};

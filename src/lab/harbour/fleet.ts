// Made-up traffic in the eastern Solent, between Portsmouth and the Isle of Wight.
import type { LatLon } from "../../model/profile.js";
import type { Waypoint } from "./circuit.js";

export interface Craft {
  knots: number;
  /** Metres east and north of the origin. */
  waypoints: Waypoint[];
  /** What its AIS sends, if it has any. */
  ais?: { identity: string; name?: string; class?: string; alt?: number };
  /** The radar does not see it. */
  hasNoEcho?: boolean;
}

export const SPITHEAD: LatLon = { lat: 50.76, lon: -1.1 };

// biome-ignore format: a course to a line
export const OWN_SHIP: Craft = {
  knots: 7,
  waypoints: [[2000, -900], [-3000, 100], [-6000, 1400], [-6400, 200], [-2000, -1400], [3000, -2000]],
};

/** No country's MMSIs begin with 200, so these are no real vessel's. */
// biome-ignore format: a course to a line
export const FLEET: Craft[] = [
  // It crosses own ship's bow, too near.
  { knots: 8, ais: { identity: "200000001", name: "PRIDE OF THE SOLENT", class: "passenger" },
    waypoints: [[-900, 2500], [-1800, -600], [-2600, -2300], [-900, -2200], [-300, 1200], [-700, 4200], [-1100, 4200]] },
  { knots: 24, ais: { identity: "200000002", name: "ISLAND FLYER", class: "high-speed" },
    waypoints: [[-3900, -1800], [-4300, 1200], [-8000, 4200], [-9000, 2600], [-5600, -1200]] },
  { knots: 14, ais: { identity: "200000003", name: "NORTHERN MERIDIAN", class: "cargo" },
    waypoints: [[6000, -1200], [0, 800], [-7000, 2000], [-12000, 4200], [-12600, 2800], [-6000, 500], [2000, -2400], [7000, -4500], [8500, -2500]] },
  { knots: 9, ais: { identity: "200000004", name: "CORAL ENDEAVOUR", class: "tanker" },
    waypoints: [[-8000, 1500], [-3000, -900], [3000, -3200], [6000, -5500], [7500, -3000], [1000, 300], [-9000, 3400]] },
  { knots: 0, ais: { identity: "200000005", name: "BALTIC HERON", class: "cargo" }, waypoints: [[3200, -3900]] },
  { knots: 8, ais: { identity: "200000006", name: "BULLDOG", class: "tug" },
    waypoints: [[200, 1500], [1800, 1300], [4000, 600], [3000, -300], [0, 500]] },
  { knots: 5, ais: { identity: "200000007", name: "KITTIWAKE", class: "sailing" },
    waypoints: [[-2600, 1500], [-4600, 1900], [-6200, 3000], [-5600, 1300], [-3000, 900]] },
  { knots: 4, ais: { identity: "200000008", name: "GOOD INTENT", class: "fishing" },
    waypoints: [[3600, 1500], [5400, 1900], [6200, 600], [4400, 400]] },
  // Small craft that only the radar sees.
  { knots: 6, waypoints: [[-600, -1900], [1200, -2700], [2400, -2200], [600, -1500]] },
  { knots: 15, waypoints: [[2600, 200], [4600, -800], [5200, 1200], [2400, 1700]] },
  { knots: 4, waypoints: [[-4600, -700], [-6400, -400], [-6000, -1300], [-4400, -1700]] },
  // A person overboard, whose beacon drifts, and the helicopter that circles it.
  { knots: 1, hasNoEcho: true, ais: { identity: "972000001" },
    waypoints: [[1500, -1500], [2100, -1700], [1800, -1900]] },
  { knots: 25, hasNoEcho: true, ais: { identity: "111200001", name: "RESCUE 1", class: "aircraft", alt: 150 },
    waypoints: [[3000, -500], [3000, -2900], [600, -2900], [600, -500]] },
];

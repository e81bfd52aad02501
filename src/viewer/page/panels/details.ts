import { beaconOf } from "../../../watch/beacons.js";
import type { ShownTrack } from "../../packed-tracks.js";
import { bar, element, type Facts, find, setText, showFacts } from "../dom.js";
import { courseOf, isBox, type Moment, placeOf } from "../moment.js";
import {
  brief,
  climbIn,
  decimal,
  degrees,
  distance,
  duration,
  measure,
  rangeText,
  type Units,
} from "../units.js";

/** From this level of difficulty, a wrong association is likely. */
const CONTESTED = 2;

/** By the numbers of Recommendation ITU-R M.1371. The rest are reserved, or say nothing. */
const NAVIGATIONAL_STATUS: Partial<Record<number, string>> = {
  0: "Under way using engine",
  1: "At anchor",
  2: "Not under command",
  3: "Restricted in ability to manoeuvre",
  4: "Constrained by draught",
  5: "Moored",
  6: "Aground",
  7: "Fishing",
  8: "Under way sailing",
  11: "Towing astern",
  12: "Pushing ahead or towing alongside",
  14: "Distress beacon active",
};

function classBars({ classes }: ShownTrack): HTMLElement | undefined {
  if (classes.length === 0) return undefined;
  const rows = classes
    .filter(({ probability }) => probability > 0)
    .flatMap(({ class: name, probability }) => [
      element("span", {}, name),
      bar(probability),
      element("span", { className: "number" }, `${decimal(100 * probability)}%`),
    ]);
  return element("div", { className: "bars" }, ...rows);
}

function difficultyOf({ difficulty }: ShownTrack): string | undefined {
  if (difficulty === undefined) return undefined;
  return `${decimal(difficulty, 2)}${difficulty >= CONTESTED ? ", contested" : ""}`;
}

function approachOf({ range, bearing, cpa, tcpa, risk, warning }: ShownTrack, units: Units): Facts {
  if (range === undefined || bearing === undefined) return [];
  const when =
    tcpa === undefined ? "" : tcpa < 0 ? `, ${duration(-tcpa)} ago` : ` in ${duration(tcpa)}`;
  return [
    ["Range", `${rangeText(range, units)} at ${degrees(bearing)}`],
    ["CPA", cpa === undefined ? undefined : rangeText(cpa, units) + when],
    [
      "Risk",
      risk === undefined ? undefined : `${decimal(100 * risk)}%${warning ? ", warning" : ""}`,
    ],
  ];
}

function outlineOf({ length, breadth, heading }: ShownTrack, { near }: Units): string | undefined {
  if (length === undefined) return undefined;
  const sides = [length, breadth ?? []].flat().map((metres) => brief(metres / near.size));
  const lie = heading === undefined ? "" : `, heading ${degrees(heading)}`;
  return `${sides.join(" × ")} ${near.name}${lie}`;
}

function stateOf({ lost, isCoasting, age }: ShownTrack): string {
  const state = lost ? "lost" : isCoasting ? "coasting" : "confirmed";
  return age === undefined ? state : `${state}, seen ${age > 0 ? `${duration(age)} ago` : "now"}`;
}

function factsOf(track: ShownTrack, { scene }: Moment, units: Units): Facts {
  const { x, y, alt, climb, error, count, radius, particulars } = track;
  const axes = `${distance(error.major, units)} × ${distance(error.minor, units)}`;
  const extent = radius ? ` within ${distance(radius, units)}` : "";
  const course = courseOf(track);
  const heading = course === undefined ? "" : ` on ${degrees(course)}`;
  return [
    ["Distress", beaconOf(track)],
    ["Name", track.name],
    ["Call sign", particulars?.callSign],
    ...approachOf(track, units),
    ["Velocity", measure(track.speed, units.speed) + heading],
    ["Status", NAVIGATIONAL_STATUS[particulars?.status ?? -1]],
    ["Destination", particulars?.destination],
    ["Size", outlineOf(track, units)],
    ["Identity", track.identity],
    ["Position", placeOf(x, y, scene, units)],
    ["Box", isBox(track) ? `${decimal(track.width)} × ${decimal(track.height)} px` : undefined],
    ["Error (1σ)", error.major > 0 ? axes : undefined],
    ["Altitude", alt === undefined ? undefined : measure(alt, units.height)],
    [
      "Climb",
      climb === undefined ? undefined : `${climbIn(climb, units.climb)} ${units.climb.name}`,
    ],
    ["Group", count === undefined ? undefined : `${decimal(count)}${extent}`],
    ["Class", classBars(track)],
    ["Sensors", track.sensors.join(", ")],
    ["Difficulty", difficultyOf(track)],
  ];
}

/** The card of the selected track. */
export function showDetails(moment: Moment, selected: number | undefined, units: Units): void {
  find("#details").hidden = selected === undefined;
  if (selected === undefined) return;
  const track = moment.tracks.find(({ track }) => track === selected);
  setText(find("#details h2"), `Track ${selected}`);
  setText(find("#details .state"), track ? stateOf(track) : "not tracked at this time");
  showFacts(find("#details dl"), track ? factsOf(track, moment, units) : []);
}

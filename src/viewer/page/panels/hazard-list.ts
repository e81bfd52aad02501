import type { ShownTrack } from "../../packed-tracks.js";
import { element, find, setText } from "../dom.js";
import { beaconOf, hazardsAmong, isClosing } from "../hazards.js";
import { type Moment, nameOf } from "../moment.js";
import { decimal, degrees, distance, duration, type Units } from "../units.js";

/** The table has the rest. */
const MAX_LINES = 3;

function lineOf(track: ShownTrack, units: Units): string {
  const { range, bearing, cpa = 0, tcpa = 0 } = track;
  const facts = [];
  if (range !== undefined && bearing !== undefined) {
    facts.push(`${distance(range, units)} at ${degrees(bearing)}`);
  }
  const mayCollide = track.warning && isClosing(track);
  if (mayCollide) facts.push(`CPA ${distance(cpa, units)} in ${duration(tcpa)}`);
  const kind = beaconOf(track) ? "Distress" : mayCollide ? "Collision risk" : "Close by";
  const subject = nameOf(track) ?? `track ${track.track}`;
  return `${kind}: ${[subject, ...facts].join(", ")}`;
}

/** The bar over the plan, which says what calls for attention. A line selects its track. */
export class HazardList {
  private readonly list = find("#hazards");

  constructor(select: (track: number) => void) {
    this.list.addEventListener("click", ({ target }) => {
      const { track } = (target as HTMLElement).dataset;
      if (track) select(Number(track));
    });
  }

  show({ scene, frame, tracks }: Moment, units: Units): void {
    const { list } = this;
    const hazards = hazardsAmong(tracks);
    const shown = hazards.slice(0, hazards.length > MAX_LINES ? MAX_LINES - 1 : MAX_LINES);
    const lines = shown.map((track) => ({ text: lineOf(track, units), track: `${track.track}` }));
    if (shown.length < hazards.length) {
      lines.push({
        text: `${decimal(hazards.length - shown.length)} more in the table`,
        track: "",
      });
    }
    if (scene.hasOwnShip && frame.own === undefined) {
      lines.unshift({ text: "No position for own ship, so no collision warnings", track: "" });
    }
    // Lines are used again, so that a press is not lost to the next output.
    while (list.children.length > lines.length) list.lastElementChild?.remove();
    while (list.children.length < lines.length) list.append(element("button", { type: "button" }));
    lines.forEach(({ text, track }, index) => {
      const line = list.children[index] as HTMLElement;
      setText(line, text);
      line.dataset.track = track;
    });
  }
}

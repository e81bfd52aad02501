import type { ShownTrack } from "../../packed-tracks.js";
import { hazardsAmong, isHazard } from "../hazards.js";
import { courseOf, listedAs } from "../moment.js";
import { climbIn, countdown, decimal, degrees, duration, rangeIn, type Units } from "../units.js";

export interface TrackColumn {
  title: string;
  /** Under the title. */
  unit?(units: Units): string;
  isText?: boolean;
  /** Left out while no track has a value for it. */
  isOptional?: boolean;
  /** What it is sorted by. */
  value(track: ShownTrack): string | number | undefined;
  /** For a number. */
  format?(value: number, units: Units): string;
}

/** Under this many metres, as in a room, an altitude is given to a tenth. */
const LOW = 10;

const BOX_SIDE = { isOptional: true, unit: () => "px", format: (side: number) => decimal(side) };

const RANGE = {
  isOptional: true,
  unit: ({ far }: Units) => far.name,
  format: rangeIn,
};

export const RANGE_COLUMN: TrackColumn = { title: "Range", ...RANGE, value: ({ range }) => range };

export const TRACK_COLUMNS: TrackColumn[] = [
  { title: "Track", value: ({ track }) => track },
  {
    title: "Identity",
    isText: true,
    isOptional: true,
    value: listedAs,
  },
  RANGE_COLUMN,
  { title: "Brg", isOptional: true, value: ({ bearing }) => bearing, format: degrees },
  { title: "CPA", ...RANGE, value: ({ cpa }) => cpa },
  {
    title: "TCPA",
    isOptional: true,
    unit: () => "min",
    value: ({ tcpa }) => tcpa,
    format: countdown,
  },
  { title: "Class", isText: true, isOptional: true, value: ({ classes }) => classes[0]?.class },
  {
    title: "Speed",
    unit: ({ speed }) => speed.name,
    value: ({ speed }) => speed,
    format: (speed, units) => decimal(speed / units.speed.size, 1),
  },
  { title: "Course", isOptional: true, value: courseOf, format: degrees },
  {
    title: "Alt",
    isOptional: true,
    unit: ({ height }) => height.name,
    value: ({ alt }) => alt,
    format: (alt, { height }) => decimal(alt / height.size, Math.abs(alt) < LOW ? 1 : 0),
  },
  {
    title: "Climb",
    isOptional: true,
    unit: ({ climb }) => climb.name,
    value: ({ climb }) => climb,
    format: (climb, units) => climbIn(climb, units.climb),
  },
  { title: "Width", ...BOX_SIDE, value: ({ width }) => width },
  { title: "Height", ...BOX_SIDE, value: ({ height }) => height },
  { title: "Seen", isOptional: true, unit: () => "ago", value: ({ age }) => age, format: duration },
  {
    title: "Diff.",
    isOptional: true,
    unit: () => "level",
    value: ({ difficulty }) => difficulty,
    format: (level) => decimal(level, 1),
  },
];

const collator = new Intl.Collator("en", { numeric: true });

export function cellText(column: TrackColumn, track: ShownTrack, units: Units): string {
  const value = column.value(track);
  return typeof value === "number" && column.format
    ? column.format(value, units)
    : String(value ?? "");
}

/** Hazards come first and empty cells last either way, and ties keep the order of their numbers. */
export function sortedBy(tracks: ShownTrack[], { value }: TrackColumn, sign: number): ShownTrack[] {
  const compare = (a: ReturnType<typeof value>, b: typeof a): number => {
    if (a === undefined || b === undefined)
      return Number(a === undefined) - Number(b === undefined);
    return sign * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
  };
  const rest = tracks.filter((track) => !isHazard(track));
  rest.sort((a, b) => compare(value(a), value(b)) || a.track - b.track);
  return [...hazardsAmong(tracks), ...rest];
}

import { beaconOf } from "../../../watch/beacons.js";
import type { ShownTrack } from "../../packed-tracks.js";
import { element, find } from "../dom.js";
import type { ColourBy } from "../settings.js";
import { series } from "../theme.js";
import { exactly, roundStep, type Units } from "../units.js";

/** The name of a track's colour in styles/theme.css, if it has one of its own. */
export type InkOf = (track: ShownTrack) => string | undefined;

type Legend = [ink: string, meaning: string][];

/** The series but for red and pink, which mean danger and the selected track. */
const CLASS_INKS = [0, 2, 3, 4, 5, 8, 9, 7].map(series);
const BANDS = 6;

const classOf = (track: ShownTrack): string | undefined =>
  beaconOf(track) ? undefined : track.classes[0]?.class;

/** Gives tracks their colours, and shows what those mean. */
export class Colouring {
  /** A class keeps its colour for as long as it has tracks. */
  private readonly classInks = new Map<string, string>();
  /** It only grows, so that a band keeps its meaning. */
  private highest = 0;
  private listed = "";

  inksFor(tracks: ShownTrack[], by: ColourBy, units: Units): InkOf {
    if (by === "class") return this.byClass(tracks);
    if (by === "altitude") return this.byAltitude(tracks, units);
    this.list([]);
    return () => undefined;
  }

  /** Classes beyond the number of colours stay plain. */
  private byClass(tracks: ShownTrack[]): InkOf {
    const { classInks } = this;
    const present = new Set(tracks.flatMap((track) => classOf(track) ?? []));
    for (const name of classInks.keys()) if (!present.has(name)) classInks.delete(name);
    const free = CLASS_INKS.filter((ink) => ![...classInks.values()].includes(ink));
    for (const name of [...present].sort()) {
      const ink = classInks.get(name) ?? free.shift();
      if (ink !== undefined) classInks.set(name, ink);
    }
    this.list([...classInks].map(([name, ink]) => [ink, name]));
    return (track) => classInks.get(classOf(track) ?? "");
  }

  private byAltitude(tracks: ShownTrack[], { height }: Units): InkOf {
    const altitudes = Float64Array.from(tracks.flatMap(({ alt }) => alt ?? [])).sort();
    // One balloon or wild report must not put all the rest in the lowest band.
    const high = altitudes[Math.floor(0.95 * altitudes.length)] ?? 0;
    this.highest = Math.max(this.highest, high, 1);
    const step = height.size * roundStep(this.highest / height.size / (BANDS / 2));
    const inkOf = (band: number): string => `band-${Math.min(Math.max(band, 0), BANDS - 1)}`;
    this.list(
      Array.from({ length: altitudes.length > 0 ? BANDS : 0 }, (_, band) => [
        inkOf(band),
        band === 0 ? `under ${exactly(step, height)}` : `${exactly(band * step, height)}+`,
      ]),
    );
    return ({ alt }) => (alt === undefined ? undefined : inkOf(Math.floor(alt / step)));
  }

  private list(legend: Legend): void {
    if (JSON.stringify(legend) === this.listed) return;
    this.listed = JSON.stringify(legend);
    const entries = legend.map(([ink, meaning]) => {
      const entry = element("span", {}, meaning);
      entry.style.setProperty("--ink", `var(--${ink})`);
      return entry;
    });
    find("#legend").replaceChildren(...entries);
  }
}

import { createHash } from "node:crypto";
import type { SensorProfile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { Events } from "../decoder.js";
import type { InputReport } from "../input.js";
import { Times } from "../reports/times.js";
import { rejectRow } from "../reports/values.js";

/** A logger keeps a fix every second, or every ten or more while nothing changes. */
const GPS: SensorProfile = {
  kind: "position",
  period: 10,
  pd: 0.5,
  clutterPerScan: 0,
  sigma: { position: 10, velocity: 0.5, altitude: 15 },
};

const FIELDS = ["time", "ele", "speed", "course"];

const numberOf = (text = ""): number | undefined =>
  /^\s*[+-]?\d*\.?\d+(e[+-]?\d\d?)?\s*$/i.test(text) ? Number(text) : undefined;

type Texts = Partial<Record<string, string>>;

/** Makes reports of the elements of a GPX file, each track being one craft. */
export class Tracks {
  private readonly times = new Times();
  private track: { name?: string; identity?: string } = {};
  private point: { texts: Texts; line: number } | undefined;
  private isDescribed = false;

  constructor(private readonly events: Events) {}

  open(element: string, { lat, lon }: Texts, line: number): void {
    if (element === "trk") this.track = {};
    if (element === "trkpt") this.point = { texts: { lat, lon }, line };
    if (element === "wpt" || element === "rte")
      this.events.noteOnce("plans", "waypoints and routes are no reports, and are skipped");
  }

  close(element: string, parent: string | undefined, text: string): void {
    if (parent === "trk" && element === "name") this.track.name = text || undefined;
    if (this.point === undefined) return;
    const { texts, line } = this.point;
    if (parent === "trkpt" && FIELDS.includes(element)) texts[element] = text;
    if (element !== "trkpt") return;
    this.point = undefined;
    try {
      const report = this.reportOf(texts);
      if (!this.isDescribed) this.events.sensor("gps", GPS);
      this.isDescribed = true;
      this.events.report(report, "line", line);
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }

  private reportOf(texts: Texts): InputReport {
    const [lat, lon] = [numberOf(texts.lat), numberOf(texts.lon)];
    if (lat === undefined || lon === undefined) {
      const found = quote(`${texts.lat ?? ""} ${texts.lon ?? ""}`);
      throw new InputError(`expected numbers for lat and lon, found ${found}`);
    }
    if (!texts.time) throw new InputError("the point has no time, as in a planned route");
    const t = this.times.parse(texts.time);
    if (Number.isNaN(t)) throw new InputError(`expected a time, found ${quote(texts.time)}`);
    // Names such as "Track 1" recur from file to file, and a first point does not.
    this.track.identity ??= createHash("sha256")
      .update(`${t} ${lat} ${lon}`)
      .digest("hex")
      .slice(0, 8);
    const [alt, speed, course] = ["ele", "speed", "course"].map((key) => this.optional(texts, key));
    return { sensor: "gps", ...this.track, t, lat, lon, alt, speed, course };
  }

  private optional(texts: Texts, key: string): number | undefined {
    const text = texts[key];
    const value = numberOf(text);
    if (text && value === undefined)
      this.events.noteOnce(key, `<${key}> is left out where it is no number, as ${quote(text)}`);
    return value;
  }
}

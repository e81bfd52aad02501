/** The most urgent first, under the names of a ship's bridge. A caution is shown, and does not ring. */
export const PRIORITIES = ["emergency", "alarm", "warning", "caution"] as const;

/** Something that whoever keeps the watch must know. */
export interface Alarm {
  /** It stays the same while the cause lasts, and is never used again in the run. */
  id: string;
  kind: "distress" | "collision" | "lost-target" | "no-position" | "silent-sensor";
  priority: (typeof PRIORITIES)[number];
  /** It is `active` until somebody acknowledges it, and again if it rings anew. */
  state: "active" | "acknowledged";
  /** When it last became active. */
  since: number;
  message: string;
  /** The number of the track that it is about, or the name of the sensor. */
  track?: number;
  sensor?: string;
}

export const isRinging = ({ state, priority }: Alarm): boolean =>
  state === "active" && priority !== "caution";

export interface Cause extends Omit<Alarm, "id" | "state" | "since"> {
  /** What it is about. Causes of one kind and subject are one alarm. */
  subject: unknown;
  /** Among those of one priority, the least comes first. */
  order?: number;
  /** When it was last borne out, for a cause that rings again while it goes on. */
  renewed?: number;
}

/** Seconds after its acknowledgement at which such a cause rings again. */
const REMINDER = 300;

interface Entry {
  subject: unknown;
  alarm: Alarm;
  acknowledgedAt?: number;
}

/** The one list of alarms, which every output shows. */
export class AlarmList {
  private entries: Entry[] = [];
  private count = 0;
  private t = 0;

  /** The most urgent first. An alarm that changes is a new object. */
  get alarms(): Alarm[] {
    return this.entries.map(({ alarm }) => alarm);
  }

  update(t: number, causes: Cause[]): void {
    const rank = ({ priority }: Cause): number => PRIORITIES.indexOf(priority);
    const before = this.entries;
    this.t = t;
    this.entries = causes
      .toSorted((a, b) => rank(a) - rank(b) || (a.order ?? 0) - (b.order ?? 0))
      .map(({ subject, order: _, renewed = -Infinity, ...facts }): Entry => {
        const known = before.find(
          (entry) => entry.subject === subject && entry.alarm.kind === facts.kind,
        );
        const id = known?.alarm.id ?? `${facts.kind}-${++this.count}`;
        const rings =
          known === undefined ||
          known.alarm.priority !== facts.priority ||
          renewed > (known.acknowledgedAt ?? Infinity) + REMINDER;
        if (rings) return { subject, alarm: { id, ...facts, state: "active", since: t } };
        return { ...known, alarm: { ...known.alarm, ...facts } };
      });
  }

  /** Returns whether there is such an alarm. */
  acknowledge(id: string): boolean {
    const entry = this.entries.find(({ alarm }) => alarm.id === id);
    if (entry === undefined) return false;
    entry.alarm = { ...entry.alarm, state: "acknowledged" };
    entry.acknowledgedAt ??= this.t;
    return true;
  }

  remove(id: string): void {
    this.entries = this.entries.filter(({ alarm }) => alarm.id !== id);
  }
}

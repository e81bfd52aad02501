// The alarms in IEC 61162-1's sentences: ALF with its list ALC, and the older ALR.
import { type Alarm, isRinging } from "../../watch/alarms.js";
import { clock, padded, sentence, withText } from "./fields.js";

/**
 * The identifiers are those that ships' radars use. Distress has none there, and takes one from the
 * makers' own range. Category A is for what must be judged on a picture. A title has 16 characters.
 */
const KINDS: Record<Alarm["kind"], { identifier: number; category: string; title: string }> = {
  distress: { identifier: 10001, category: "A", title: "DISTRESS BEACON" },
  collision: { identifier: 191, category: "A", title: "CPA/TCPA" },
  "lost-target": { identifier: 193, category: "A", title: "LOST TARGET" },
  "no-position": { identifier: 170, category: "B", title: "NO OWN POSITION" },
  "silent-sensor": { identifier: 115, category: "B", title: "SENSOR SILENT" },
};
const PRIORITIES = { emergency: "E", alarm: "A", warning: "W", caution: "C" };

/** Seconds after which everything is said again, for a plotter that has joined since. */
const REPEAT = 30;
/** ALR has three digits for an alarm's number, and ALC has 99 sentences. */
const NUMBERS = 999;
const LIST_SENTENCES = 99;
const ENTRIES_PER_SENTENCE = 3;

/** Unacknowledged, acknowledged, or normal again. */
type State = "V" | "A" | "N";

interface Alert {
  alarm: Alarm;
  /** ALF's instance, and ALR's number. */
  number: number;
  state: State;
  revision: number;
  changedAt: number;
}

/** A caution is never unacknowledged, so that it does not ring. */
const stateOf = (alarm: Alarm): State => (isRinging(alarm) ? "V" : "A");

export class Alerts {
  private alerts = new Map<string, Alert>();
  private repeatedAt = Number.NEGATIVE_INFINITY;
  private lastNumber = 0;
  private messages = 0;
  private lists = 0;

  /** @param wanted The types of sentence that are to be sent. */
  constructor(private readonly wanted: string[]) {}

  encode(t: number, alarms: Alarm[]): string[] {
    const before = this.alerts;
    const current = alarms.map((alarm) => this.follow(alarm, before.get(alarm.id), t));
    this.alerts = new Map(current.map((alert) => [alert.alarm.id, alert]));
    const ended = [...before.values()]
      .filter(({ alarm }) => !this.alerts.has(alarm.id))
      .map((alert) => revised(alert, alert.alarm, "N", t));
    // The clock may have been set back.
    const isDue = Math.abs(t - this.repeatedAt) >= REPEAT;
    if (isDue) this.repeatedAt = t;
    const news = [
      ...current.filter((each) => isDue || each !== before.get(each.alarm.id)),
      ...ended,
    ];
    if (!isDue && news.length === 0) return [];
    return [
      ...news.flatMap((alert) => this.alf(alert)),
      ...this.alc(current),
      ...news.map(alr),
    ].filter((line) => this.wanted.includes(line.slice(3, 6)));
  }

  /** Returns the known alert itself if nothing has changed. */
  private follow(alarm: Alarm, known: Alert | undefined, t: number): Alert {
    const state = stateOf(alarm);
    if (known === undefined)
      return { alarm, number: this.nextNumber(), state, revision: 1, changedAt: t };
    const { message, priority } = known.alarm;
    const isSame =
      state === known.state && alarm.message === message && alarm.priority === priority;
    return isSame ? known : revised(known, alarm, state, t);
  }

  private nextNumber(): number {
    const taken = new Set(Array.from(this.alerts.values(), ({ number }) => number));
    do this.lastNumber = (this.lastNumber % NUMBERS) + 1;
    while (taken.has(this.lastNumber) && taken.size < NUMBERS);
    return this.lastNumber;
  }

  /** The first sentence has the title, and the second the whole message. */
  private alf(alert: Alert): string[] {
    const { kind, priority, message } = alert.alarm;
    const { category, title } = KINDS[kind];
    const sequence = this.messages++ % 10;
    const facts = `${clock(alert.changedAt)},${category},${PRIORITIES[priority]},${alert.state}`;
    return [
      sentence(`RAALF,2,1,${sequence},${facts},${entryOf(alert)},0,${title}`),
      withText(`RAALF,2,2,${sequence},,,,,${entryOf(alert)},0,`, message),
    ];
  }

  /** An empty list is sent too, which tells a plotter that the watch is still kept. */
  private alc(alerts: Alert[]): string[] {
    const needed = Math.ceil(alerts.length / ENTRIES_PER_SENTENCE);
    const total = Math.min(Math.max(needed, 1), LIST_SENTENCES);
    const sequence = this.lists++ % 100;
    return Array.from({ length: total }, (_, index) => {
      const entries = alerts.slice(
        index * ENTRIES_PER_SENTENCE,
        (index + 1) * ENTRIES_PER_SENTENCE,
      );
      const head = [total, index + 1, sequence].map((count) => padded(count, 2));
      return sentence(["RAALC", ...head, entries.length, ...entries.map(entryOf)].join());
    });
  }
}

function revised({ number, revision }: Alert, alarm: Alarm, state: State, t: number): Alert {
  return { alarm, number, state, revision: (revision % 99) + 1, changedAt: t };
}

/** It begins with the maker's mnemonic, which is empty. */
const entryOf = ({ alarm, number, revision }: Alert): string =>
  `,${KINDS[alarm.kind].identifier},${number},${revision}`;

function alr({ alarm, number, state, changedAt }: Alert): string {
  const flags = { V: "A,V", A: "A,A", N: "V,A" }[state];
  return withText(`RAALR,${clock(changedAt)},${padded(number, 3)},${flags},`, alarm.message);
}

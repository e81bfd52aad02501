import type { Dictionary, Tenant } from "../model/dictionary.js";
import type { SensorProfile } from "../model/profile.js";
import { refuse } from "./report-fields.js";

/** It takes this many reports to show that a name, or the form of its reports, is no accident. */
export const FEW_REPORTS = 4;
/** A long silence passes both of these. The second covers a period that is not learnt yet. */
const LONG_SILENCE = { periods: 30, seconds: 60 };
/** The most names that are remembered while they have no slot. */
const MAX_ABSENT = 1024;

/** Gives sensors their slots in the loop, and takes one back from a sensor that has fallen silent. */
export class Roster {
  private readonly names: string[];
  readonly tenants: Tenant[];
  private readonly declarations = new Map<string, SensorProfile>();
  /** The names that are known but have no slot, oldest first, and whether each was ever heard. */
  private readonly absent = new Map<string, boolean>();

  constructor(
    dictionary: Dictionary,
    private readonly capacity: number,
    private readonly listed: string[],
  ) {
    this.names = dictionary.sensors;
    dictionary.tenants ??= this.names.map(() => tenantOf(0));
    this.tenants = dictionary.tenants;
  }

  /** What a sensor's feed has said of it. */
  declared(name: string): SensorProfile | undefined {
    return this.declarations.get(name);
  }

  declare(name: string, sensor: SensorProfile): void {
    this.declarations.set(name, sensor);
    if (!this.hasRoomFor(name) && !this.absent.has(name)) this.remember(name, false);
  }

  hasRoomFor(name: string): boolean {
    return this.names.length < this.capacity || this.names.includes(name);
  }

  /** A sensor's slot. There must be room for it. */
  slotOf(name: string): number {
    if (!this.names.includes(name)) {
      this.names.push(name);
      this.tenants.push(tenantOf(0));
    }
    return this.names.indexOf(name);
  }

  /** Gives a name the slot of the longest silent sensor that may lose it, and returns that one's name. */
  replace(name: string, now: number): string {
    const silences = this.tenants.map((tenant, slot) =>
      this.listed.includes(this.names[slot]) ? 0 : forfeitingSilence(tenant, now),
    );
    const longest = Math.max(...silences);
    if (longest === 0) refuse("sensor", `at most ${this.capacity} (capacity.sensors)`, name);
    const slot = silences.indexOf(longest);
    const [retired, { turn, reports }] = [this.names[slot], this.tenants[slot]];
    this.names[slot] = name;
    // One that comes back was not passing. Otherwise too many sensors would oust each other for ever.
    this.tenants[slot] = tenantOf(turn + 1, this.absent.get(name) ? FEW_REPORTS : 0);
    this.tenants[slot].lastHeard = now;
    this.absent.delete(name);
    this.remember(retired, reports > 0);
    return retired;
  }

  private remember(name: string, wasHeard: boolean): void {
    this.absent.set(name, wasHeard);
    if (this.absent.size <= MAX_ABSENT) return;
    // Passing names go first, since a feed may declare its sensor only once.
    const names = [...this.absent.keys()];
    const forgotten = names.find((each) => !this.declarations.has(each)) ?? names[0];
    this.absent.delete(forgotten);
    this.declarations.delete(forgotten);
  }
}

const tenantOf = (turn: number, reports = 0): Tenant => ({
  turn,
  reports,
  lastHeard: 0,
  period: 0,
});

/** How long a sensor has been silent, if that costs it its slot, and otherwise 0. */
function forfeitingSilence({ reports, lastHeard, period }: Tenant, now: number): number {
  if (reports === 0) return Number.POSITIVE_INFINITY;
  // The clock may have been set back since.
  const silence = Math.abs(now - lastHeard);
  const long = Math.max(LONG_SILENCE.periods * period, LONG_SILENCE.seconds);
  return silence > (reports < FEW_REPORTS ? period : long) ? silence : 0;
}

import type { Notification, Notifications } from "./notifications.js";
import { type Delta, forget, type Server, SOURCE, send, type Value } from "./server.js";

const MMSI = ".urn:mrn:imo:mmsi:";
const UUID = ".urn:mrn:signalk:uuid:";

/** Gives the tracker's deltas to the server, and can take them back if the tracker stops. */
export class Outputs {
  /** The paths that have been given a value, by context. */
  private readonly targets = new Map<string, Set<string>>();

  constructor(
    private readonly server: Server,
    private readonly notifications: Notifications,
  ) {}

  get counts(): { targets: number; withMmsi: number } {
    const withMmsi = [...this.targets.keys()].filter((context) => context.includes(MMSI)).length;
    return { targets: this.targets.size, withMmsi };
  }

  /** Whether the context is a track's own, to which other plug-ins may add but which is no report. */
  owns(context = ""): boolean {
    return context.includes(UUID) && this.targets.has(context);
  }

  publish({ context: given = "", updates }: Delta): void {
    const context = this.contextInServer(given);
    const values = updates.flatMap((update) => update.values ?? []);
    if (context === "vessels.self") {
      for (const value of values) this.notify(value);
      return;
    }
    const paths = this.targets.get(context) ?? new Set();
    for (const { path } of values) paths.add(path);
    this.targets.set(context, paths);
    const hasEnded = values.some(({ path, value }) => path.endsWith(".position") && value === null);
    this.server.handleMessage(SOURCE, { context, updates });
    if (hasEnded) this.drop(context);
  }

  withdrawAll(): void {
    const { server } = this;
    for (const [context, paths] of this.targets) {
      // A vessel's own AIS may have written to a path since.
      const values = [...paths]
        .filter((path) => path !== "" && server.getPath(`${context}.${path}.$source`) === SOURCE)
        .map((path) => ({ path, value: null }));
      send(server, context, values);
      this.drop(context);
    }
    this.notifications.abandon();
  }

  private drop(context: string): void {
    this.targets.delete(context);
    if (context.includes(UUID)) forget(this.server, context);
  }

  private notify({ path, value }: Value): void {
    const notification = value as Notification;
    notification.other &&= this.contextInServer(notification.other);
    this.notifications.publish(path, notification);
  }

  /** The server's parsers differ in where they put an MMSI, and in keeping its leading zeros. */
  private contextInServer(context: string): string {
    const [, mmsi] = context.split(MMSI);
    if (mmsi === undefined || this.server.getPath(context) !== undefined) return context;
    const candidates = ["vessels", "aircraft", "sar", "atons"].flatMap((group) =>
      [mmsi, Number(mmsi)].map((number) => group + MMSI + number),
    );
    return candidates.find((each) => this.server.getPath(each) !== undefined) ?? context;
  }
}

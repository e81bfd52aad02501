import { type Server, send } from "./server.js";

const SELF = "vessels.self";
const UNWATCHED = "Not watched since the tracker stopped";

/**
 * For how long a new tracker must have run, without raising it again, before the alarm of one that
 * stopped is given up. By then a target has passed. A beacon's position is never given up.
 */
const PATIENCE_MS: Record<string, number> = {
  distress: Number.POSITIVE_INFINITY,
  collision: 30 * 60_000,
  "lost-target": 30 * 60_000,
  "no-position": 90_000,
  "silent-sensor": 90_000,
};

export interface Notification {
  state: string;
  method: string[];
  message: string;
  other?: string;
  /** The tracker's alarm. */
  data: { id: string; kind: string; state: string };
}

/** What the server's notifications API adds. */
interface Status {
  silenced?: boolean;
  acknowledged?: boolean;
}

/** The alarms that the server has been given. They outlive the tracker that raised them. */
export class Notifications {
  /** By path: those of the running tracker, and those of one that has stopped. */
  private readonly current = new Map<string, Notification>();
  private readonly abandoned = new Map<string, Notification>();

  constructor(private readonly server: Server) {}

  /** Cautions are not counted. */
  get count(): number {
    return [...this.current.values()].filter(({ state }) => state !== "alert").length;
  }

  /** The ids of the alarms that somebody has silenced on the server, unknown to the tracker. */
  get silenced(): string[] {
    return [...this.current].flatMap(([path, { data }]) => {
      const status = this.server.getPath(`${this.server.selfContext}.${path}.value.status`);
      const { silenced, acknowledged } = (status ?? {}) as Status;
      return data.state === "active" && (silenced || acknowledged) ? data.id : [];
    });
  }

  publish(path: string, notification: Notification): void {
    this.send(path, notification);
    if (notification.state === "normal") {
      this.current.delete(path);
      return;
    }
    this.current.set(path, notification);
    this.giveUp(
      "Raised again as a new alarm",
      ({ data, other }) => data.kind === notification.data.kind && other === notification.other,
    );
  }

  /** The tracker's end is not that of a danger, so each alarm keeps its state. */
  abandon(): void {
    for (const [path, notification] of this.current) {
      this.abandoned.set(path, notification);
      this.send(path, { ...notification, message: `${UNWATCHED}: ${notification.message}` });
    }
    this.current.clear();
  }

  expire(runningMs: number): void {
    this.giveUp("Not found again", ({ data }) => runningMs > PATIENCE_MS[data.kind]);
  }

  /** Nobody could take an alarm off the server once the plug-in is off. Distress stays even so. */
  turnOff(): void {
    this.giveUp("Not watched, since the plug-in is off", ({ data }) => data.kind !== "distress");
  }

  private giveUp(reason: string, isMeant: (notification: Notification) => boolean): void {
    for (const [path, notification] of this.abandoned) {
      if (!isMeant(notification)) continue;
      const message = `${reason}: ${notification.message}`;
      this.abandoned.delete(path);
      this.send(path, { ...notification, state: "normal", method: [], message });
    }
  }

  /** A copy, since the server writes into the value that it is given. */
  private send(path: string, notification: Notification): void {
    send(this.server, SELF, [{ path, value: { ...notification } }]);
  }
}

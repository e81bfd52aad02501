import type { Observer, Session } from "../session/observer.js";
import { printable } from "../util/quote.js";
import type { Alarm } from "../watch/alarms.js";
import { note } from "./terminal.js";

/** A replay names no more silent sensors than this. */
const MAX_SENSORS = 3;

/** Says when each alarm is raised, or rings anew, and when it ends. */
function asTheyCome({ watch }: Session): () => void {
  let before = new Map<string, Alarm>();
  return () => {
    const alarms = new Map(watch?.alarms.map((alarm) => [alarm.id, alarm]));
    for (const { id, since, priority, message } of alarms.values()) {
      if (before.get(id)?.since !== since) note(`${priority} raised: ${printable(message)}`);
    }
    for (const { id, priority, message } of before.values()) {
      if (!alarms.has(id)) note(`${priority} ended: ${printable(message)}`);
    }
    before = alarms;
  };
}

/** The rows show a replay's dangers. This says, once each, why some may be missing from them. */
function gapsInTheWatch({ watch }: Session): (t: number) => void {
  const [ownShip, sensors] = [new Set<string>(), new Set<string>()];
  let hasOwnShip = false;
  const say = (said: Set<string>, message: string, t: number): void => {
    if (!said.has(message)) note(`at t = ${t}: ${message}`);
    said.add(message);
  };
  return (t) => {
    hasOwnShip ||= watch?.own !== undefined;
    for (const { kind, priority, message } of watch?.alarms ?? []) {
      if (kind === "no-position" && priority !== "caution") say(ownShip, message, t);
      const isWatched = hasOwnShip || ownShip.size > 0;
      if (kind === "silent-sensor" && isWatched && sensors.size < MAX_SENSORS)
        say(sensors, message, t);
    }
  };
}

/** The alarms on standard error. */
export function alarmNotes(): Observer {
  let tell: ((t: number) => void) | undefined;
  return {
    start(session) {
      tell = session.live ? asTheyCome(session) : gapsInTheWatch(session);
    },
    output: (t) => tell?.(t),
  };
}

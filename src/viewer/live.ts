import type { Observer, Session } from "../session/observer.js";
import { type Caption, Framer } from "./framer.js";
import type { PageServer } from "./server.js";
import { withOwnShip } from "./trail-log.js";

/** Shows a session on the page, and closes the server after it. */
export function showSession(server: PageServer, caption: Caption): Observer {
  const framer = new Framer(caption);
  let started: Session | undefined;
  return {
    start(session) {
      started = session;
      server.onAction((action, id) => session.watch?.[action](id) ?? false);
    },
    record: (record) => framer.record(record),
    output(t, tracks, truth) {
      const session = started;
      if (session === undefined) return;
      const own = framer.ownShip(session);
      server.trails.add(t, withOwnShip(tracks, own));
      server.post(() => ({
        scene: framer.scene(session),
        frame: framer.frame(session, { t, tracks, own, alarms: session.watch?.alarms, truth }),
      }));
    },
    // Whoever watches real traffic must hear that the warnings have stopped, whatever the cause.
    finish: () => (started?.isPlayback ? server.end() : undefined),
    close: () => server.close(),
  };
}

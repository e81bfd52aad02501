import type { FullProfile } from "../model/profile.js";
import { lossesOf } from "../realtime/losses.js";
import type { Observer } from "../session/observer.js";
import { note } from "./terminal.js";

/** Says at the end what was lost along the way, and what would mend it. */
export function losses(): Observer {
  let profile: FullProfile | undefined;
  return {
    start(session) {
      profile = session.profile;
    },
    finish(stats) {
      for (const { message } of profile ? lossesOf(stats, profile) : []) note(message);
      const atStart = stats.start?.deadlineMisses ?? 0;
      const later = stats.deadlineMisses - atStart;
      if (atStart > 0)
        note(`${atStart} deadlines missed at the start, while Node compiled the loop`);
      if (later > 0) note(`${later} deadlines missed after the start (see decitrack check)`);
    },
  };
}

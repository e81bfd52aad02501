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
      const { deadlineMisses } = stats;
      if (deadlineMisses > 0) note(`${deadlineMisses} deadlines missed (see decitrack check)`);
    },
  };
}

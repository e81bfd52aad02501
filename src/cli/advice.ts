import { statedIn } from "../intake/parse-profile.js";
import { discord } from "../session/discord.js";
import { NoTracks, periodsOf } from "../session/no-tracks.js";
import type { Observer, Session } from "../session/observer.js";
import { printable } from "../util/quote.js";
import { note } from "./terminal.js";

const SLOW_SECONDS = 60;
const EVERY_MS = 1000;

/** Advises a lower output rate where even the quickest sensor takes minutes. */
function rateAdvice(session: Session): string | undefined {
  if (statedIn(session.profile).outputHz !== undefined) return undefined;
  const periods = periodsOf(session, session.stats()).sort(([, a], [, b]) => a - b);
  const [name, period] = periods.find(([, seconds]) => seconds > 0) ?? ["", 0];
  if (period < SLOW_SECONDS) return undefined;
  const rate = Math.max(0.001, Number((1 / period).toPrecision(1)));
  return `sensor "${printable(name)}" reports every ${period} s, and tracks are written every second; --output-hz ${rate} writes fewer rows`;
}

/** Says, once each, why no track is shown, when sensors disagree, and when the output is far quicker than they are. */
export function advice(): Observer {
  const said = new Set<string>();
  const say = (topic: string, message: string | undefined): void => {
    if (message === undefined || said.has(topic)) return;
    said.add(topic);
    note(message);
  };
  let timer: NodeJS.Timeout | undefined;
  let noTracks: NoTracks | undefined;
  /** Whether the sensors set the pace. A transponder speaks more often once its craft is under way. */
  let isPaced: boolean | undefined;
  let look = (): void => {};
  return {
    start(session) {
      noTracks = new NoTracks(session);
      look = () => {
        if (isPaced) say("rate", rateAdvice(session));
        say("tracks", noTracks?.overdue());
        if (session.dictionary.sensors.length > 1)
          say("discord", discord(session, session.stats()));
      };
      look();
      if (session.live) timer = setInterval(look, EVERY_MS);
    },
    output(t, tracks) {
      noTracks?.output(t, tracks);
      if (tracks.length > 0) isPaced ??= tracks.every(({ identity }) => identity === undefined);
    },
    finish(stats) {
      look();
      say("tracks", noTracks?.reason(stats));
    },
    close: () => clearInterval(timer),
  };
}

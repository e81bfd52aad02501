import type { LatLon } from "../model/profile.js";
import { AlarmList, type Cause } from "../watch/alarms.js";
import { beaconOf } from "../watch/beacons.js";
import type { Caption } from "./framer.js";
import { type PlainTrack, packTracks } from "./packed-tracks.js";
import type { Domain } from "./protocol.js";
import type { PageServer } from "./server.js";

export interface PictureOptions extends Caption {
  /** Seconds between two calls of `show`. The page says that it is stale after three. */
  period: number;
  domain?: Domain;
}

/** The page for tracks that come from no tracking cycle, and so have no reports and no budget. */
export interface Picture {
  /** `origin` is where x = y = 0 is on the earth. The tracks are read later, so leave them be. */
  show(t: number, tracks: PlainTrack[], origin?: LatLon): void;
  close(): Promise<void>;
}

/** Such a picture has no own ship and no sensors, so a beacon is its only cause for alarm. */
function distressIn({ track, identity, lastSeen: renewed }: PlainTrack): Cause[] {
  const beacon = beaconOf({ identity });
  if (beacon === undefined) return [];
  const message = `${beacon} ${identity}`;
  return [{ kind: "distress", priority: "emergency", subject: identity, track, message, renewed }];
}

export function showPicture(server: PageServer, options: PictureOptions): Picture {
  const list = new AlarmList();
  server.onAction((_, id) => list.acknowledge(id));
  return {
    show(t, tracks, origin) {
      server.trails.add(t, tracks);
      list.update(t, tracks.flatMap(distressIn));
      server.post(() => ({
        scene: { ...options, domain: options.domain ?? "land", origin, sensors: [] },
        frame: { t, tracks: packTracks(t, tracks), alarms: list.alarms, looks: [] },
      }));
    },
    close: () => server.close(),
  };
}

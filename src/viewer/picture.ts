import type { LatLon } from "../model/profile.js";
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

export function showPicture(server: PageServer, options: PictureOptions): Picture {
  return {
    show(t, tracks, origin) {
      server.trails.add(t, tracks);
      server.post(() => ({
        scene: { ...options, domain: options.domain ?? "land", origin, sensors: [] },
        frame: { t, tracks: packTracks(t, tracks), looks: [] },
      }));
    },
    close: () => server.close(),
  };
}

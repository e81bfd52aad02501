import { unpackTracks } from "../../packed-tracks.js";
import type { Update } from "../../protocol.js";
import { find, setText } from "../dom.js";
import { History } from "../history.js";
import { View } from "../view.js";
import { Freshness } from "./freshness.js";
import { followServer } from "./link.js";

export function showLive(): void {
  const view = new View();
  const freshness = new Freshness();
  let history = new History();
  let shown = { run: "", t: Number.NEGATIVE_INFINITY };

  const show = ({ run, picture }: Update): void => {
    if (picture === undefined) return;
    const { scene, frame } = picture;
    const isNewRun = run !== shown.run;
    if (!isNewRun && frame.t === shown.t) return;
    // After a restart, the same number may be another object's.
    if (isNewRun) view.select(undefined);
    if (isNewRun || frame.t < shown.t) history = new History();
    shown = { run, t: frame.t };
    const tracks = unpackTracks(frame.tracks);
    view.settings.adopt(scene);
    history.add(frame, tracks, view.settings.trailSeconds);
    view.show({ scene, frame, tracks, history });
    const { losses = [] } = frame;
    setText(find("#losses"), losses.map((loss) => `⚠ ${loss}`).join("\n"));
    find("#losses").hidden = losses.length === 0;
  };

  followServer((news) => {
    if (typeof news !== "string") show(news);
    freshness.note(news);
  });
}

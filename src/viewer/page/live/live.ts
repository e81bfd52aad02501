import type { Update } from "../../protocol.js";
import { find, setText } from "../dom.js";
import { History } from "../history.js";
import { tracksOf } from "../moment.js";
import { View } from "../view.js";
import { Bell } from "./bell.js";
import { Freshness } from "./freshness.js";
import { act, ask, followServer } from "./link.js";

export function showLive(): void {
  const view = new View(
    async () => (await ask("coast")).blob(),
    (id) => act("clear", id, shown.run),
  );
  const bell = new Bell((id) => act("acknowledge", id, shown.run));
  let history = new History();
  let shown = { run: "", t: Number.NEGATIVE_INFINITY, alarms: "" };
  /** The length of trail that the server was last asked for, unless outputs have been missed since. */
  let recalledSeconds: number | undefined;
  const freshness = new Freshness((state) => {
    bell.setLink(state);
    view.setStale(state === "Stale");
    if (state === "Stale") recalledSeconds = undefined;
  });

  const recallTrails = async (): Promise<void> => {
    const [seconds, asker] = [view.settings.trailSeconds, history];
    if (seconds === recalledSeconds) return;
    recalledSeconds = seconds;
    try {
      asker.recall(await (await ask("trails", { seconds: String(seconds) })).json());
      view.render();
    } catch {
      recalledSeconds = undefined;
    }
  };
  view.onSettingsChange = recallTrails;

  const show = ({ run, picture }: Update): void => {
    if (picture === undefined) return;
    const { scene, frame } = picture;
    const isNewRun = run !== shown.run;
    const isNewOutput = isNewRun || frame.t !== shown.t;
    // Between two outputs, an alarm may be acknowledged or cleared.
    const alarms = JSON.stringify(frame.alarms ?? []);
    if (!isNewOutput && alarms === shown.alarms) return;
    // After a restart, the same number may be another object's.
    if (isNewRun) view.select(undefined);
    if (isNewRun) bell.forget();
    if (isNewRun || frame.t < shown.t) [history, recalledSeconds] = [new History(), undefined];
    shown = { run, t: frame.t, alarms };
    const moment = { scene, frame, tracks: tracksOf(frame), history };
    bell.show(moment);
    view.settings.adopt(scene);
    if (isNewOutput) history.add(frame, moment.tracks, view.settings.trailSeconds);
    view.show(moment);
    recallTrails();
    const { losses = [] } = frame;
    setText(find("#losses"), losses.map((loss) => `⚠ ${loss}`).join("\n"));
    find("#losses").hidden = losses.length === 0;
  };

  followServer((news) => {
    if (typeof news !== "string") show(news);
    freshness.note(news);
  });
}

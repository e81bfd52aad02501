import type { Alarm } from "../../../watch/alarms.js";
import type { Update } from "../../protocol.js";
import { find, setText } from "../dom.js";
import { duration } from "../units.js";
import type { Trouble } from "./link.js";

const STALE_AFTER_OUTPUTS = 3;
const MIN_STALE_SECONDS = 2;
const CHECK_EVERY_MS = 500;

const TROUBLES: Record<Trouble, string> = {
  unreachable: "The tracker cannot be reached. Reconnecting…",
  refused: "The tracker has a new token. Open the address that it printed.",
};

/** The alarms under which an empty plan is not an empty sea. */
const IMPAIRMENTS: Partial<Record<Alarm["kind"], string>> = {
  "no-position": "no position",
  "silent-sensor": "sensor silent",
};

/** Says whether the picture can be trusted. It runs on its own timer, so silence is noticed too. */
export class Freshness {
  private trouble: Trouble | undefined;
  private impairment: string | undefined;
  private hasOutput = false;
  /** By the wall clock, which unlike performance.now() runs on while a tablet sleeps. */
  private pictureMs: number | undefined;
  private limitSeconds = MIN_STALE_SECONDS;

  constructor(private readonly onCheck: (isStale: boolean) => void) {
    find("#link").hidden = false;
    setInterval(() => this.render(), CHECK_EVERY_MS);
    this.render();
  }

  note(news: Update | Trouble): void {
    this.trouble = typeof news === "string" ? news : undefined;
    if (typeof news !== "string") {
      this.hasOutput = news.picture !== undefined;
      if (news.picture !== undefined) {
        const { period } = news.picture.scene;
        const { alarms = [] } = news.picture.frame;
        this.impairment = alarms.map(({ kind }) => IMPAIRMENTS[kind]).find(Boolean);
        this.pictureMs = Date.now() - news.ageMs;
        this.limitSeconds = Math.max(STALE_AFTER_OUTPUTS * period, MIN_STALE_SECONDS);
      }
    }
    this.render();
  }

  private render(): void {
    const { trouble, hasOutput, pictureMs } = this;
    const age = pictureMs === undefined ? undefined : (Date.now() - pictureMs) / 1000;
    const isLive = !trouble && hasOutput && age !== undefined && age <= this.limitSeconds;
    const state = isLive ? "Live" : age === undefined && !trouble ? "Waiting" : "Stale";
    const silence = hasOutput ? "Nothing new has come." : "Waiting for the first output…";
    const impairment = isLive ? this.impairment : undefined;
    document.body.dataset.link = impairment ? "impaired" : state.toLowerCase();
    setText(find("#link"), impairment ? `${state}, ${impairment}` : state);
    setText(find("#banner-cause"), trouble ? TROUBLES[trouble] : silence);
    const oldness = age === undefined ? "" : `This picture is ${duration(Math.ceil(age))} old.`;
    setText(find("#banner-age"), oldness);
    find("#banner").hidden = isLive;
    this.onCheck(state === "Stale");
  }
}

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

export type LinkState = "Waiting" | "Live" | "Stale" | "Ended";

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
  private hasEnded = false;
  /** By the wall clock, which unlike performance.now() runs on while a tablet sleeps. */
  private pictureMs: number | undefined;
  private limitSeconds = MIN_STALE_SECONDS;

  constructor(private readonly onCheck: (state: LinkState) => void) {
    find("#link").hidden = false;
    setInterval(() => this.render(), CHECK_EVERY_MS);
    this.render();
  }

  note(news: Update | Trouble): void {
    this.trouble = typeof news === "string" ? news : undefined;
    if (typeof news !== "string") {
      this.hasEnded = news.hasEnded === true;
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

  private stateAt(age: number | undefined): LinkState {
    if (this.hasEnded) return "Ended";
    if (this.trouble) return "Stale";
    if (age === undefined) return "Waiting";
    return this.hasOutput && age <= this.limitSeconds ? "Live" : "Stale";
  }

  private get cause(): string {
    if (this.hasEnded) return "The replay has ended.";
    if (this.trouble) return TROUBLES[this.trouble];
    return this.hasOutput ? "Nothing new has come." : "Waiting for the first output…";
  }

  private render(): void {
    const { pictureMs } = this;
    const age = pictureMs === undefined ? undefined : (Date.now() - pictureMs) / 1000;
    const state = this.stateAt(age);
    const impairment = state === "Live" ? this.impairment : undefined;
    document.body.dataset.link = impairment ? "impaired" : state.toLowerCase();
    setText(find("#link"), impairment ? `${state}, ${impairment}` : state);
    setText(find("#banner-cause"), this.cause);
    const isOld = state === "Stale" && age !== undefined;
    setText(find("#banner-age"), isOld ? `This picture is ${duration(Math.ceil(age))} old.` : "");
    find("#banner").hidden = state === "Live";
    this.onCheck(state);
  }
}

import { find, setText } from "../dom.js";
import { onShortcuts } from "../shortcuts.js";
import { clockTime } from "../units.js";
import type { View } from "../view.js";
import { OtherTimes } from "./other-times.js";
import type { Reel } from "./reel.js";

/** A recording starts at the fastest speed at which it plays for this many seconds. */
const LEAST_PLAY_SECONDS = 30;

/** The slider and the play button of a report. */
export class Timeline {
  private readonly slider = find<HTMLInputElement>("#slider");
  private readonly speed = find<HTMLSelectElement>("#speed");
  private readonly otherTimes: OtherTimes;
  /** In frames, with the fraction that play has reached. */
  private position: number;
  private animation: number | undefined;
  private isSeeking = false;

  constructor(
    private readonly reel: Reel,
    private readonly view: View,
  ) {
    const { slider, speed } = this;
    // The middle of a run has tracks and trails to show. Its start has neither.
    this.position = Math.floor(reel.length / 2);
    const fastest = (reel.length * reel.spacing) / LEAST_PLAY_SECONDS;
    const suited = [...speed.options].findLastIndex(({ value }) => Number(value) <= fastest);
    speed.selectedIndex = Math.max(suited, 0);
    slider.max = String(reel.length - 1);
    slider.addEventListener("input", () => this.moveTo(slider.valueAsNumber));
    find("#play").addEventListener("click", () => this.playOrPause());
    onShortcuts({ " ": () => this.playOrPause() });
    this.otherTimes = new OtherTimes(reel, (index, track) => {
      this.moveTo(index);
      view.select(track);
    });
    view.onSettingsChange = () => this.seek();
    find("#timeline").hidden = false;
    this.moveTo(this.position);
  }

  private moveTo(position: number): void {
    this.position = position;
    this.slider.valueAsNumber = Math.floor(position);
    this.seek();
  }

  /** One frame is unpacked at a time. Those that the slider passes meanwhile are skipped. */
  private async seek(): Promise<void> {
    if (this.isSeeking) return;
    this.isSeeking = true;
    const { slider, view } = this;
    try {
      for (let shown = -1; shown !== slider.valueAsNumber; ) {
        shown = slider.valueAsNumber;
        const moment = await this.reel.moment(shown, view.settings.trailSeconds);
        slider.setAttribute("aria-valuetext", clockTime(moment.frame.t, moment.scene.period));
        view.show(moment);
        this.otherTimes.show(moment);
      }
    } finally {
      this.isSeeking = false;
    }
  }

  private playOrPause(): void {
    const isPlaying = this.animation !== undefined;
    setText(find("#play"), isPlaying ? "Play" : "Pause");
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.animation = undefined;
    if (isPlaying) return;
    if (this.position >= this.reel.length - 1) this.moveTo(0);
    this.advanceFrom(performance.now());
  }

  private advanceFrom(lastMs: number): void {
    this.animation = requestAnimationFrame(() => {
      const nowMs = performance.now();
      const seconds = (Number(this.speed.value) * (nowMs - lastMs)) / 1000;
      const end = this.reel.length - 1;
      this.position = Math.min(this.position + seconds / this.reel.spacing, end);
      if (Math.floor(this.position) !== this.slider.valueAsNumber) this.moveTo(this.position);
      if (this.position < end) this.advanceFrom(nowMs);
      else this.playOrPause();
    });
  }
}

import { find, setText } from "../dom.js";
import { beaconOf, hazardsAmong } from "../hazards.js";
import type { Moment } from "../moment.js";
import { onShortcuts } from "../shortcuts.js";
import { store, stored } from "../storage.js";
import { Siren } from "./siren.js";

const STORED_AS = "decitrack.sound";

/** A beacon is known by its MMSI, since it may be tracked afresh after each of its silences. */
function causesIn({ scene, frame, tracks }: Moment): string[] {
  const causes = hazardsAmong(tracks).flatMap((track) => [
    ...(track.warning ? [`warning ${track.track}`] : []),
    ...(beaconOf(track) ? [`beacon ${track.identity}`] : []),
  ]);
  return scene.hasOwnShip && !frame.own ? [...causes, "position"] : causes;
}

/** Flashes and sounds from the moment that there is a new cause, until it is acknowledged or ends. */
export class Alarm {
  private readonly siren = new Siren(() => this.render());
  private readonly button = find("#sound");
  private readonly acknowledged = new Set<string>();
  private causes: string[] = [];
  private hasOwnShip = false;
  private isStale = false;
  private isMuted = stored(STORED_AS) === "false";

  constructor() {
    this.button.addEventListener("click", () => {
      // While the browser holds the sound back, a press asks for it.
      this.isMuted = !this.isMuted && this.siren.canSound;
      store(STORED_AS, String(!this.isMuted));
      this.render();
    });
    for (const event of ["click", "keydown"]) {
      document.addEventListener(event, () => this.button.hidden || this.siren.wake());
    }
    find("#acknowledge").addEventListener("click", () => this.acknowledge());
    onShortcuts({ a: () => this.acknowledge() });
  }

  show(moment: Moment): void {
    this.causes = causesIn(moment);
    this.hasOwnShip = moment.scene.hasOwnShip === true;
    if (moment.scene.domain === "sea" || this.hasOwnShip || this.causes.length > 0) {
      this.button.hidden = false;
    }
    this.render();
  }

  /** To somebody who relies on the warnings, a picture that has stopped is a danger too. */
  setStale(isStale: boolean): void {
    this.isStale = isStale;
    this.render();
  }

  /** After a restart, the same number may be another object's. */
  forget(): void {
    this.acknowledged.clear();
  }

  private get present(): string[] {
    return this.isStale && this.hasOwnShip ? [...this.causes, "stale"] : this.causes;
  }

  private acknowledge(): void {
    for (const cause of this.present) this.acknowledged.add(cause);
    this.render();
  }

  private render(): void {
    const { acknowledged, present, siren, isMuted } = this;
    for (const cause of acknowledged) {
      if (!present.includes(cause) && !cause.startsWith("beacon")) acknowledged.delete(cause);
    }
    const isRinging = present.some((cause) => !acknowledged.has(cause));
    find("#alarm").classList.toggle("ringing", isRinging);
    find("#acknowledge").hidden = !isRinging;
    setText(find("#announcement"), isRinging ? "Alarm" : "");
    siren.sound(isRinging && !isMuted);
    const isAudible = !isMuted && siren.canSound;
    setText(this.button, isAudible ? "Sound on" : "Sound off");
    this.button.classList.toggle("warning", !isAudible);
  }
}

import { type Alarm, isRinging } from "../../../watch/alarms.js";
import { find, setText } from "../dom.js";
import type { Moment } from "../moment.js";
import { onShortcuts } from "../shortcuts.js";
import { store, stored } from "../storage.js";
import type { LinkState } from "./freshness.js";
import { Siren } from "./siren.js";

const STORED_AS = "decitrack.sound";
const STALE = "stale";

/** An alarm that rings anew has a new time. */
const keyOf = ({ id, since }: Alarm): string => `${id} ${since}`;

/** Flashes and sounds while an alarm waits to be acknowledged. */
export class Bell {
  private readonly siren = new Siren(() => this.render());
  private readonly button = find("#sound");
  /** What was silenced here, which must hold even if the tracker cannot be told. */
  private readonly silenced = new Set<string>();
  private ringing: Alarm[] = [];
  private hasOwnShip = false;
  private link: LinkState = "Waiting";
  private isMuted = stored(STORED_AS) === "false";

  constructor(private readonly acknowledge: (id: string) => void) {
    this.button.addEventListener("click", () => {
      // While the browser holds the sound back, a press asks for it.
      this.isMuted = !this.isMuted && this.siren.canSound;
      store(STORED_AS, String(!this.isMuted));
      this.render();
    });
    for (const event of ["click", "keydown"]) {
      document.addEventListener(event, () => this.button.hidden || this.siren.wake());
    }
    find("#acknowledge").addEventListener("click", () => this.silence());
    onShortcuts({ a: () => this.silence() });
  }

  show(moment: Moment): void {
    const { alarms = [] } = moment.frame;
    this.ringing = alarms.filter(isRinging);
    this.hasOwnShip = moment.scene.hasOwnShip === true;
    if (moment.scene.domain === "sea" || this.hasOwnShip || this.ringing.length > 0) {
      this.button.hidden = false;
    }
    this.render();
  }

  setLink(state: LinkState): void {
    this.link = state;
    this.render();
  }

  /** After a restart, the same id may be another alarm's. */
  forget(): void {
    this.silenced.clear();
  }

  private get present(): string[] {
    if (this.link === "Ended") return [];
    // To somebody who relies on the warnings, a picture that has stopped is a danger too.
    const isBlind = this.link === "Stale" && this.hasOwnShip;
    return [...this.ringing.map(keyOf), ...(isBlind ? [STALE] : [])];
  }

  private silence(): void {
    for (const { id } of this.ringing) this.acknowledge(id);
    for (const key of this.present) this.silenced.add(key);
    this.render();
  }

  private render(): void {
    const { silenced, present, siren, isMuted } = this;
    for (const key of silenced) if (!present.includes(key)) silenced.delete(key);
    const rings = present.some((key) => !silenced.has(key));
    find("#alarm").classList.toggle("ringing", rings);
    find("#acknowledge").hidden = !rings;
    setText(find("#announcement"), rings ? "Alarm" : "");
    siren.sound(rings && !isMuted);
    const isAudible = !isMuted && siren.canSound;
    setText(this.button, isAudible ? "Sound on" : "Sound off");
    this.button.classList.toggle("warning", !isAudible);
  }
}

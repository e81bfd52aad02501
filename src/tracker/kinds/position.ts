import type { Contacts } from "../contacts.js";
import type { Scene } from "../scene.js";
import { Affinity, type ContactKind, type ReportKind } from "./kind.js";
import { Locator } from "./locator.js";

/** A contact: a position, perhaps with a velocity. The other kinds with a position build on it. */
export class PositionKind implements ReportKind, ContactKind {
  protected readonly locator: Locator;

  constructor(
    protected readonly scene: Scene,
    protected readonly contacts: Contacts,
  ) {
    this.locator = new Locator(scene);
  }

  fuse(): void {
    this.contacts.fuse(this);
  }

  locate(report: number): void {
    this.locator.locate(report);
  }

  sees(track: number): boolean {
    return Number.isNaN(this.scene.tracks.count[track]);
  }

  affinity(_track: number, _report: number): Affinity {
    return Affinity.Neutral;
  }

  accept(_track: number, _report: number): void {}
}

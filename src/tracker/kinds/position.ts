import type { Contacts } from "../contacts.js";
import type { Scene } from "../scene.js";
import type { ContactKind, ReportKind } from "./kind.js";
import { Locator } from "./locator.js";

/** A contact: a position, perhaps with a velocity. The other kinds with a position build on it. */
export class PositionKind implements ReportKind, ContactKind {
  readonly seesGroups: boolean = false;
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

  locate(): void {
    this.locator.locateScan(false);
  }

  accept(_track: number, _report: number): void {}
}

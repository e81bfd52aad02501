import { PositionKind } from "./position.js";

/** A radar plot: range and azimuth from a site that may move, perhaps with a range rate. */
export class PolarKind extends PositionKind {
  override locate(): void {
    this.locator.locateScan(true);
  }
}

import type { LatLon } from "../../../model/profile.js";
import { unpackCoast } from "../../packed-coast.js";
import { inflated } from "../inflate.js";
import { colour } from "../theme.js";
import { Outlines } from "./outlines.js";
import { type Sheet, styled } from "./sheet.js";

/** Gives the coast as the build packed it. */
export type CoastSource = () => Promise<Blob>;

/** In pixels. */
const GRAIN = 2;
const RETRY_MS = 5000;

/** The land. It is loaded when it is first drawn, so a scene that is not on the earth pays nothing. */
export class CoastLayer {
  private packed: Uint8Array | undefined;
  private isAsked = false;
  private laid: { key: string; outlines: Outlines } | undefined;

  constructor(
    private readonly source: CoastSource,
    private readonly repaint: () => void,
  ) {}

  /** Returns whether it has come. */
  draw(sheet: Sheet, origin: LatLon): boolean {
    const outlines = this.outlinesAbout(origin);
    if (outlines === undefined) return false;
    const { pen, camera } = sheet;
    const { x, y, width, height, scale } = camera;
    // The edges that clipping makes are out of sight, however the view is turned.
    const reach = (Math.hypot(width, height) / 2 + GRAIN) * scale;
    pen.beginPath();
    for (const ring of outlines.within(
      [x - reach, y - reach, x + reach, y + reach],
      GRAIN * scale,
    )) {
      pen.moveTo(...camera.pixelOf(ring[ring.length - 1]));
      for (const place of ring) pen.lineTo(...camera.pixelOf(place));
    }
    const style = { fillStyle: colour("land"), strokeStyle: colour("shore") };
    styled(sheet, { ...style, lineJoin: "bevel" }, () => {
      pen.fill("evenodd");
      pen.stroke();
    });
    return true;
  }

  private outlinesAbout(origin: LatLon): Outlines | undefined {
    if (!this.isAsked) this.load();
    if (this.packed === undefined) return undefined;
    const key = JSON.stringify(origin);
    if (this.laid?.key !== key) {
      this.laid = { key, outlines: new Outlines(unpackCoast(this.packed), origin) };
    }
    return this.laid.outlines;
  }

  private async load(): Promise<void> {
    this.isAsked = true;
    try {
      this.packed = new Uint8Array(await inflated(await this.source()).arrayBuffer());
    } catch {
      // The link's own banner tells of a tracker that cannot be reached.
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      this.isAsked = false;
    }
    this.repaint();
  }
}

import type { ShownTrack } from "../../packed-tracks.js";
import type { Scene } from "../../protocol.js";
import type { Moment } from "../moment.js";
import { store, stored } from "../storage.js";
import type { Bounds, Camera, Pixel } from "./camera.js";
import { boundsAbout, boundsToFit } from "./fit.js";

/**
 * Who moves the camera: the user, or the page, to keep every track in sight or own ship at the
 * centre. While there is no own ship, "centre" is as "fit".
 */
type Mode = "manual" | "fit" | "centre";

/** What a reload keeps. */
interface Choice {
  mode: Mode;
  /** The scale about own ship, once the user has chosen one. */
  ownScale?: number;
  view: Pick<Camera, "x" | "y" | "scale">;
}

/** The view widens by this factor at a time, until it takes in the selected track. */
const WIDENING = 1.25;

/** A place on the plane means nothing in another report, or about another origin. */
const keyOf = ({ domain, origin }: Scene): string =>
  `decitrack.view.${location.pathname}.${domain}.${origin?.lat},${origin?.lon}`;

/** Aims the camera, from what the user has asked for and what must stay in sight. */
export class Steering {
  mode: Mode = "centre";
  /** While it is set, the selected track has the centre, and the mode waits. */
  isFollowing = false;
  private ownScale: number | undefined;
  private scene: Scene | undefined;
  /** From when a track is selected until the user moves the view, it is kept in sight. */
  private isHolding = false;
  private isWidened = false;
  private mustFit = true;

  constructor(private readonly camera: Camera) {}

  private get isOnOwnShip(): boolean {
    return this.mode === "centre" && this.scene?.hasOwnShip === true;
  }

  /** Takes up the view that this tab last had of such a scene. */
  adopt(scene: Scene): void {
    const isNew = this.scene === undefined || keyOf(scene) !== keyOf(this.scene);
    const saved = isNew ? stored(keyOf(scene), "tab") : undefined;
    this.scene = scene;
    if (saved === undefined) return;
    const { mode, ownScale, view }: Choice = JSON.parse(saved);
    Object.assign(this.camera, view);
    this.ownScale = ownScale;
    this.steer(mode);
  }

  steer(mode: Mode): void {
    this.mode = mode;
    this.isFollowing = false;
    this.refit();
    if (this.scene === undefined) return;
    const { x, y, scale } = this.camera;
    const choice: Choice = { mode, ownScale: this.ownScale, view: { x, y, scale } };
    store(keyOf(this.scene), JSON.stringify(choice), "tab");
  }

  /** Keeps the present scale. A second press gives the scale back to the page. */
  centre(): void {
    if (!this.isFollowing) this.ownScale = this.mode === "centre" ? undefined : this.camera.scale;
    this.steer("centre");
  }

  /** Afterwards the view goes back to own ship if it was there, and otherwise stays. */
  follow(isWanted: boolean): void {
    if (isWanted) this.isFollowing = true;
    else if (this.isFollowing) this.steer(this.isOnOwnShip ? "centre" : "manual");
  }

  /** The selection has changed. */
  hold(): void {
    this.isHolding = true;
    if (this.isWidened) this.refit();
  }

  refit(): void {
    this.mustFit = true;
    this.isWidened = false;
  }

  pan(right: number, down: number): void {
    this.camera.pan(right, down);
    this.isHolding = false;
    this.steer("manual");
  }

  /** About the centre while something is kept there. Otherwise what is at `from` moves to `to`. */
  zoom(factor: number, from?: Pixel, to = from): void {
    const { camera } = this;
    camera.zoom(factor, from);
    this.isHolding = false;
    if (this.isFollowing) return;
    if (from && to) camera.pan(to[0] - from[0], to[1] - from[1]);
    this.ownScale = camera.scale;
    this.steer(this.isOnOwnShip ? "centre" : "manual");
  }

  aim(moment: Moment, selected: ShownTrack | undefined): void {
    const { camera, mode, ownScale } = this;
    const { own } = moment.frame;
    if (this.isFollowing) {
      if (selected !== undefined) camera.centreOn(selected);
      return;
    }
    if (mode === "centre" && own !== undefined) {
      camera.centreOn(own);
      if (ownScale === undefined) this.keepInSight(boundsAbout(own, moment, camera));
      else if (!this.isWidened) camera.scale = ownScale;
    } else if (mode === "fit" || (mode === "centre" && ownScale === undefined)) {
      this.keepInSight(boundsToFit(moment, camera));
    }
    if (!this.isHolding || selected === undefined || camera.frames(selected)) return;
    if (mode === "manual") camera.centreOn(selected);
    else this.widenTo(selected);
  }

  /** A picture must not keep moving, so a view that is near enough is left alone. */
  private keepInSight(bounds: Bounds | undefined): void {
    const { camera } = this;
    if (bounds === undefined) return;
    if (!this.mustFit && camera.holds(bounds) && (this.isWidened || camera.isNear(bounds))) return;
    camera.fit(bounds);
    this.mustFit = false;
  }

  private widenTo(track: ShownTrack): void {
    const { camera } = this;
    this.isWidened = true;
    for (let before = 0; camera.scale > before && !camera.frames(track); ) {
      before = camera.scale;
      camera.zoom(1 / WIDENING);
    }
  }
}

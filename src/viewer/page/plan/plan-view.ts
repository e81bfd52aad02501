import type { ShownTrack } from "../../packed-tracks.js";
import { find, setText } from "../dom.js";
import { headingOf, isBox, type Moment, placeOf, sizeOf } from "../moment.js";
import type { Settings } from "../settings.js";
import { onKeys, onShortcuts } from "../shortcuts.js";
import { onThemeChange } from "../theme.js";
import { type Bounds, Camera } from "./camera.js";
import type { CoastSource } from "./coast.js";
import { boundsAbout, boundsToFit } from "./fit.js";
import { covers } from "./footprint.js";
import { onGestures } from "./gestures.js";
import { Painter } from "./painter.js";
import { extentOf, pilesOf } from "./piles.js";

/**
 * Who moves the camera: the user, or the page, to keep every track in sight, own ship at the centre,
 * or the selected track there. While there is no own ship, "centre" is as "fit".
 */
type Steering = "manual" | "fit" | "centre" | "follow";

const ZOOM_STEP = 2;
const PAN_PIXELS = 80;
const SETTLE_MS = 200;
/** A fingertip's reach. */
const PICK_PIXELS = 20;
/** How much of the view a pile takes once it is opened. */
const PILE_SHARE = 0.4;

/** The plan: what is in sight, and what the user does to it. It is painted only on a change. */
export class PlanView {
  private readonly camera = new Camera();
  private readonly painter: Painter;
  private moment: Moment | undefined;
  private selected: ShownTrack | undefined;
  private steering: Steering = "centre";
  /** Whether the user has chosen the scale about own ship. */
  private keepsScale = false;
  private mustFit = true;
  private isPaintDue = false;
  /** Set while the user is moving the view. */
  private settling: number | undefined;

  constructor(
    private readonly settings: Settings,
    coast: CoastSource,
    select: (track: number | undefined) => void,
  ) {
    const { camera } = this;
    const canvas = find("#picture");
    this.painter = new Painter(camera, settings, coast, () => this.repaint());
    onThemeChange(() => this.repaint());
    new ResizeObserver(() => {
      camera.width = Math.max(canvas.clientWidth, 1);
      camera.height = Math.max(canvas.clientHeight, 1);
      this.mustFit = true;
      this.repaint();
    }).observe(canvas);
    onGestures(canvas, {
      pan: (right, down) => this.pan(right, down),
      zoom: (factor, left, top) => this.zoom(factor, left, top),
      tap: (left, top) => {
        const track = this.trackAt(left, top);
        select(this.openPileOf(track)?.track);
      },
      hover: (left, top) => {
        const { x, y } = camera.placeAt(left, top);
        if (this.moment)
          setText(find("#pointer"), placeOf(x, y, this.moment.scene, settings.units));
      },
    });
    canvas.addEventListener("pointerleave", () => setText(find("#pointer"), ""));
    this.bindControls(canvas);
  }

  show(moment: Moment, selected: number | undefined): void {
    this.moment = moment;
    this.camera.up = moment.scene.domain === "image" ? -1 : 1;
    this.selected = moment.tracks.find(({ track }) => track === selected);
    if (selected === undefined && this.steering === "follow") this.steer("manual");
    find("#centre").hidden = !moment.scene.hasOwnShip;
    this.repaint();
  }

  /** Brings the selected track into sight, if it is out of it or under its own card. */
  reveal(): void {
    const { camera, selected } = this;
    if (selected === undefined || this.steering === "follow") return;
    const [card, plan] = ["#details", "#picture"].map((id) => find(id).getBoundingClientRect());
    const [left, top] = camera.pixelOf(selected);
    const isCovered =
      card.top < plan.bottom &&
      plan.left + left < card.right + PICK_PIXELS &&
      plan.top + top < card.bottom + PICK_PIXELS;
    if (camera.sees(selected) && !isCovered) return;
    camera.centreOn(selected);
    this.steer("manual");
  }

  private bindControls(canvas: HTMLElement): void {
    const zoomIn = (): void => this.zoom(ZOOM_STEP);
    const zoomOut = (): void => this.zoom(1 / ZOOM_STEP);
    const fit = (): void => this.steer("fit");
    const follow = (): void => {
      this.steer(this.steering !== "follow" && this.selected ? "follow" : "manual");
    };
    const centre = (): void => {
      if (!this.moment?.scene.hasOwnShip) return;
      // A second press gives the scale back to the page.
      this.keepsScale = this.steering !== "centre";
      this.steer("centre");
    };
    const buttons = {
      "#zoom-in": zoomIn,
      "#zoom-out": zoomOut,
      "#fit": fit,
      "#centre": centre,
      "#follow": follow,
    };
    for (const [id, action] of Object.entries(buttons)) find(id).addEventListener("click", action);
    onShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit, c: centre, f: follow });
    onKeys(canvas, {
      arrowleft: () => this.pan(PAN_PIXELS, 0),
      arrowright: () => this.pan(-PAN_PIXELS, 0),
      arrowup: () => this.pan(0, PAN_PIXELS),
      arrowdown: () => this.pan(0, -PAN_PIXELS),
    });
  }

  private steer(steering: Steering): void {
    this.steering = steering;
    this.mustFit = true;
    find("#follow").setAttribute("aria-pressed", String(steering === "follow"));
    find("#centre").setAttribute("aria-pressed", String(steering === "centre"));
    this.repaint();
  }

  private pan(right: number, down: number): void {
    this.camera.pan(right, down);
    this.noteMove();
    this.steer("manual");
  }

  private zoom(factor: number, left?: number, top?: number): void {
    this.camera.zoom(factor, left, top);
    this.noteMove();
    const { steering, moment } = this;
    const isHeld = steering === "follow" || (steering === "centre" && moment?.scene.hasOwnShip);
    this.keepsScale = true;
    this.steer(isHeld ? steering : "manual");
  }

  private noteMove(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.settling = undefined;
      this.repaint();
    }, SETTLE_MS);
  }

  private trackAt(left: number, top: number): ShownTrack | undefined {
    const { camera } = this;
    let nearest: { track?: ShownTrack; pixels: number } = { pixels: PICK_PIXELS };
    for (const track of this.moment?.tracks ?? []) {
      const [x, y] = camera.pixelOf(track);
      const pixels = Math.hypot(x - left, y - top);
      if (pixels < nearest.pixels) nearest = { track, pixels };
    }
    return nearest.track ?? this.bodyAt(left, top);
  }

  /** Of the boxes and outlines about a pixel, the smallest, which could not be picked otherwise. */
  private bodyAt(left: number, top: number): ShownTrack | undefined {
    const { x, y } = this.camera.placeAt(left, top);
    const isAbout = (track: ShownTrack): boolean =>
      isBox(track)
        ? Math.abs(track.x - x) <= track.width / 2 && Math.abs(track.y - y) <= track.height / 2
        : covers(track, { x, y }, this.moment?.scene.origin);
    return this.moment?.tracks.filter(isAbout).sort((a, b) => sizeOf(a) - sizeOf(b))[0];
  }

  /**
   * Zooms in on a track's pile, if it is in one, and follows it, since it moves on. Returns the
   * track to select, which is the one in the middle.
   */
  private openPileOf(track: ShownTrack | undefined): ShownTrack | undefined {
    const { camera, moment } = this;
    const pile =
      track && moment && pilesOf(moment.tracks, camera).find((all) => all.includes(track));
    if (pile === undefined) return track;
    const { middle, spread } = extentOf(pile);
    if (spread === 0) return track;
    camera.zoom((PILE_SHARE * Math.min(camera.width, camera.height) * camera.scale) / spread);
    this.steer("follow");
    return middle;
  }

  private repaint(): void {
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    requestAnimationFrame(() => {
      this.isPaintDue = false;
      if (this.moment === undefined) return;
      this.aim(this.moment);
      this.painter.paint(this.moment, this.selected, this.settling !== undefined);
    });
  }

  private aim(moment: Moment): void {
    const { camera, selected, steering } = this;
    const { own } = moment.frame;
    const heading = own && headingOf(own);
    // Without a heading the picture stays as it is, and does not swing to north and back.
    camera.turn = this.settings.isHeadingUp ? (heading ?? camera.turn) : 0;
    if (steering === "follow" && selected !== undefined) camera.centreOn(selected);
    if (steering === "centre" && own !== undefined) {
      camera.centreOn(own);
      if (!this.keepsScale) this.keepInSight(boundsAbout(own, moment, camera));
    } else if (steering === "fit" || (steering === "centre" && !this.keepsScale)) {
      this.keepInSight(boundsToFit(moment, camera));
    }
  }

  private keepInSight(bounds: Bounds | undefined): void {
    if (bounds === undefined || (!this.mustFit && this.camera.suits(bounds))) return;
    this.camera.fit(bounds);
    this.mustFit = false;
  }
}

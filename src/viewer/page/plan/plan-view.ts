import type { ShownTrack } from "../../packed-tracks.js";
import { find, setText } from "../dom.js";
import { isBox, type Moment, placeOf } from "../moment.js";
import type { Settings } from "../settings.js";
import { onKeys, onShortcuts } from "../shortcuts.js";
import { onThemeChange } from "../theme.js";
import { Camera } from "./camera.js";
import { boundsToFit } from "./fit.js";
import { onGestures } from "./gestures.js";
import { Painter } from "./painter.js";
import { extentOf, pilesOf } from "./piles.js";

/** Who moves the camera: the page, to keep every track or the selected one in sight, or the user. */
type Steering = "fit" | "follow" | "manual";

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
  private steering: Steering = "fit";
  private mustFit = true;
  private isPaintDue = false;
  /** Set while the user is moving the view. */
  private settling: number | undefined;

  constructor(settings: Settings, select: (track: number | undefined) => void) {
    const { camera } = this;
    const canvas = find("#picture");
    this.painter = new Painter(camera, settings, () => this.repaint());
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
    this.repaint();
  }

  /** Brings the selected track into sight, if it is out of it or under its own card. */
  reveal(): void {
    const { camera, selected } = this;
    if (selected === undefined || this.steering === "follow") return;
    const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = find("#details");
    const isCovered =
      camera.left(selected.x) < offsetLeft + offsetWidth + PICK_PIXELS &&
      camera.top(selected.y) < offsetTop + offsetHeight + PICK_PIXELS;
    if (camera.sees(selected.x, selected.y) && !isCovered) return;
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
    const buttons = { "#zoom-in": zoomIn, "#zoom-out": zoomOut, "#fit": fit, "#follow": follow };
    for (const [id, action] of Object.entries(buttons)) find(id).addEventListener("click", action);
    onShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit, f: follow });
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
    this.steer(this.steering === "follow" ? "follow" : "manual");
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
      const pixels = Math.hypot(camera.left(track.x) - left, camera.top(track.y) - top);
      if (pixels < nearest.pixels) nearest = { track, pixels };
    }
    return nearest.track ?? this.boxAt(left, top);
  }

  /** Of several boxes about a pixel, the smallest, which could not be picked otherwise. */
  private boxAt(left: number, top: number): ShownTrack | undefined {
    const { x, y } = this.camera.placeAt(left, top);
    return this.moment?.tracks
      .filter(isBox)
      .filter(
        (box) => Math.abs(box.x - x) <= box.width / 2 && Math.abs(box.y - y) <= box.height / 2,
      )
      .sort((a, b) => a.height - b.height)[0];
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
    if (steering === "follow" && selected !== undefined) camera.centreOn(selected);
    if (steering !== "fit") return;
    const bounds = boundsToFit(moment);
    if (bounds === undefined || (!this.mustFit && camera.suits(bounds))) return;
    camera.fit(bounds);
    this.mustFit = false;
  }
}

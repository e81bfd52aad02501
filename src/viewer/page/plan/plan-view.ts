import type { ShownTrack } from "../../packed-tracks.js";
import { find, setText } from "../dom.js";
import { headingOf, type Moment, placeOf } from "../moment.js";
import type { Settings } from "../settings.js";
import { onKeys, onShortcuts } from "../shortcuts.js";
import { onThemeChange } from "../theme.js";
import { Camera, type Pixel } from "./camera.js";
import type { CoastSource } from "./coast.js";
import { onGestures } from "./gestures.js";
import { Painter } from "./painter.js";
import { trackAt } from "./picking.js";
import { extentOf, pilesOf } from "./piles.js";
import { Steering } from "./steering.js";

const ZOOM_STEP = 2;
const PAN_PIXELS = 80;
const SETTLE_MS = 200;
/** How much of the view a pile takes once it is opened. */
const PILE_SHARE = 0.4;

/** The plan, and what the user does to it. It is painted only on a change. */
export class PlanView {
  private readonly camera = new Camera();
  private readonly steering = new Steering(this.camera);
  private readonly painter: Painter;
  private moment: Moment | undefined;
  private selected: ShownTrack | undefined;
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
      this.steering.refit();
      this.repaint();
    }).observe(canvas);
    this.bindGestures(canvas, select);
    this.bindControls(canvas);
  }

  show(moment: Moment, selected: number | undefined): void {
    this.moment = moment;
    this.steering.adopt(moment.scene);
    this.camera.up = moment.scene.domain === "image" ? -1 : 1;
    this.selected = moment.tracks.find(({ track }) => track === selected);
    if (selected === undefined) this.steering.follow(false);
    find("#centre").hidden = !moment.scene.hasOwnShip;
    this.repaint();
  }

  /** Brings the selected track into sight, and keeps it there. */
  reveal(): void {
    this.steering.hold();
    this.repaint();
  }

  private bindGestures(canvas: HTMLElement, select: (track: number | undefined) => void): void {
    const { camera, steering } = this;
    let pressed = { mode: steering.mode, isFollowing: false };
    onGestures(canvas, {
      press: () => {
        pressed = { mode: steering.mode, isFollowing: steering.isFollowing };
      },
      pinch: () => Object.assign(steering, pressed),
      pan: (right, down) => this.pan(right, down),
      zoom: (factor, from, to) => this.zoom(factor, from, to),
      tap: (at) => {
        const track = this.moment && trackAt(at, this.moment, camera, this.selected);
        select(this.openPileOf(track)?.track);
      },
      hover: (at) => {
        if (this.moment === undefined) return;
        const { x, y } = camera.placeAt(...at);
        setText(find("#pointer"), placeOf(x, y, this.moment.scene, this.settings.units));
      },
    });
    canvas.addEventListener("pointerleave", () => setText(find("#pointer"), ""));
  }

  private bindControls(canvas: HTMLElement): void {
    const { steering } = this;
    const repainting = (action: () => void) => (): void => {
      action();
      this.repaint();
    };
    const zoomIn = (): void => this.zoom(ZOOM_STEP);
    const zoomOut = (): void => this.zoom(1 / ZOOM_STEP);
    const fit = repainting(() => steering.steer("fit"));
    const follow = repainting(() => steering.follow(!steering.isFollowing && !!this.selected));
    const centre = repainting(() => this.moment?.scene.hasOwnShip && steering.centre());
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

  private pan(right: number, down: number): void {
    this.steering.pan(right, down);
    this.noteMove();
  }

  private zoom(factor: number, from?: Pixel, to?: Pixel): void {
    this.steering.zoom(factor, from, to);
    this.noteMove();
  }

  private noteMove(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.settling = undefined;
      this.repaint();
    }, SETTLE_MS);
    this.repaint();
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
    this.steering.follow(true);
    return middle;
  }

  private repaint(): void {
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    requestAnimationFrame(() => {
      this.isPaintDue = false;
      if (this.moment !== undefined) this.paint(this.moment);
    });
  }

  private paint(moment: Moment): void {
    const { camera, selected, steering } = this;
    const { own } = moment.frame;
    const heading = own && headingOf(own);
    // Without a heading the picture stays as it is, and does not swing to north and back.
    camera.turn = this.settings.isHeadingUp ? (heading ?? camera.turn) : 0;
    steering.aim(moment, selected);
    const { isFollowing, mode } = steering;
    find("#follow").setAttribute("aria-pressed", String(isFollowing));
    find("#centre").setAttribute("aria-pressed", String(mode === "centre" && !isFollowing));
    this.painter.paint(moment, selected, this.settling !== undefined);
  }
}

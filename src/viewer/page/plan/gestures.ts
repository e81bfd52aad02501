import type { Pixel } from "./camera.js";

export interface Gestures {
  /** The first finger or the button has come down. */
  press(): void;
  /** A second finger has come down, so whatever the first one did was the start of a pinch. */
  pinch(): void;
  pan(right: number, down: number): void;
  /** About a pixel, which in a pinch moves too. */
  zoom(factor: number, from: Pixel, to?: Pixel): void;
  tap(at: Pixel): void;
  hover(at: Pixel): void;
}

/** A press that strays fewer pixels than this is a tap. */
const TAP_SLOP = 6;
const WHEEL_PIXELS_TO_DOUBLE = 250;
const PIXELS_A_LINE = 30;

export const pixelsApart = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const midway = (a: Pixel, b: Pixel): Pixel => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** Mouse, pen and touch: drag, pinch, wheel and tap. */
export function onGestures(surface: HTMLElement, gestures: Gestures): void {
  const pointers = new Map<number, Pixel>();
  /** A pinch lasts until its last finger is lifted, since two never leave at once. */
  let gesture: "tap" | "drag" | "pinch" = "tap";

  surface.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY, button }) => {
    if (button !== 0) return;
    surface.setPointerCapture(pointerId);
    if (pointers.size === 0) gestures.press();
    else if (gesture !== "pinch") gestures.pinch();
    gesture = pointers.size === 0 ? "tap" : "pinch";
    pointers.set(pointerId, [offsetX, offsetY]);
  });

  surface.addEventListener("pointermove", ({ pointerId, offsetX, offsetY }) => {
    const at: Pixel = [offsetX, offsetY];
    gestures.hover(at);
    const last = pointers.get(pointerId);
    if (last === undefined || (gesture === "tap" && pixelsApart(at, last) < TAP_SLOP)) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(pointerId, at);
    if (gesture !== "pinch") {
      gesture = "drag";
      gestures.pan(at[0] - last[0], at[1] - last[1]);
    } else if (other !== undefined) {
      const [before, after] = [pixelsApart(last, other), pixelsApart(at, other)];
      if (before * after > 0) gestures.zoom(after / before, midway(last, other), midway(at, other));
    }
  });

  surface.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && gesture === "tap") gestures.tap([offsetX, offsetY]);
  });
  surface.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE);
    gestures.zoom(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE), [event.offsetX, event.offsetY]);
  };
  surface.addEventListener("wheel", onWheel, { passive: false });
}

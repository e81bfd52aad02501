export interface Gestures {
  pan(right: number, down: number): void;
  zoom(factor: number, left: number, top: number): void;
  tap(left: number, top: number): void;
  hover(left: number, top: number): void;
}

/** A press that strays fewer pixels than this is a tap. */
const TAP_SLOP = 6;
const WHEEL_PIXELS_TO_DOUBLE = 250;
const PIXELS_A_LINE = 30;

/** Mouse, pen and touch: drag, pinch, wheel and tap. */
export function onGestures(surface: HTMLElement, gestures: Gestures): void {
  const pointers = new Map<number, { left: number; top: number }>();
  let strayed = 0;

  surface.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY, button }) => {
    if (button !== 0) return;
    surface.setPointerCapture(pointerId);
    strayed = pointers.size > 0 ? TAP_SLOP : 0;
    pointers.set(pointerId, { left: offsetX, top: offsetY });
  });

  surface.addEventListener("pointermove", ({ pointerId, offsetX: left, offsetY: top }) => {
    gestures.hover(left, top);
    const last = pointers.get(pointerId);
    if (last === undefined) return;
    strayed = Math.max(strayed, Math.hypot(left - last.left, top - last.top));
    if (strayed < TAP_SLOP) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(pointerId, { left, top });
    gestures.pan((left - last.left) / pointers.size, (top - last.top) / pointers.size);
    if (other === undefined) return;
    const before = Math.hypot(last.left - other.left, last.top - other.top);
    const after = Math.hypot(left - other.left, top - other.top);
    if (before * after > 0)
      gestures.zoom(after / before, (left + other.left) / 2, (top + other.top) / 2);
  });

  surface.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && strayed < TAP_SLOP) gestures.tap(offsetX, offsetY);
  });
  surface.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE);
    gestures.zoom(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE), event.offsetX, event.offsetY);
  };
  surface.addEventListener("wheel", onWheel, { passive: false });
}

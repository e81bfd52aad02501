import type { Camera } from "./camera.js";

export const TURN = 2 * Math.PI;
export const FONT = "11px system-ui, sans-serif";

/** What a layer draws on. */
export interface Sheet {
  pen: CanvasRenderingContext2D;
  camera: Camera;
}

/** Clears a canvas, and sizes it for the screen's pixels. The pen then works in CSS pixels. */
export function freshSheet(canvas: HTMLCanvasElement, camera: Camera): Sheet {
  const width = Math.round(camera.width * devicePixelRatio);
  const height = Math.round(camera.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, camera.width, camera.height);
  pen.font = FONT;
  return { pen, camera };
}

/** Draws with a style that the next layer does not inherit. */
export function styled(
  { pen }: Sheet,
  style: Partial<CanvasRenderingContext2D> & { dash?: number[] },
  draw: () => void,
): void {
  const { dash = [], ...properties } = style;
  pen.save();
  Object.assign(pen, properties).setLineDash(dash);
  draw();
  pen.restore();
}

export function strokeLine({ pen }: Sheet, x0: number, y0: number, x1: number, y1: number): void {
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

/** A box about its centre, all in the plane's own units. */
export function strokeBox(
  { pen, camera }: Sheet,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  const [across, down] = [width / camera.scale, height / camera.scale];
  const [left, top] = camera.pixelOf({ x, y });
  pen.strokeRect(left - across / 2, top - down / 2, across, down);
}

export function strokeCircle({ pen }: Sheet, left: number, top: number, radius: number): void {
  pen.beginPath();
  pen.arc(left, top, radius, 0, TURN);
  pen.stroke();
}

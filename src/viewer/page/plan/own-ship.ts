import { RADIANS } from "../../../model/geodesy.js";
import type { ShownShip } from "../../protocol.js";
import { headingOf } from "../moment.js";
import { colour } from "../theme.js";
import { type Sheet, strokeCircle, strokeLine, styled } from "./sheet.js";

/** In pixels, with the bow up. */
const HULL = "M0 -14Q6 -7 6 1L5 11H-5L-6 1Q-6 -7 0 -14Z";

/** A hull and its heading line, or two circles for what points nowhere, such as a station ashore. */
export function drawOwnShip(sheet: Sheet, own: ShownShip, leadSeconds: number): void {
  const { pen, camera } = sheet;
  const [left, top] = camera.pixelOf(own);
  const [vx, vy] = own.velocity ?? [0, 0];
  const heading = headingOf(own);
  const style = { strokeStyle: colour("own"), fillStyle: colour("plan"), lineWidth: 2 };
  styled(sheet, style, () => {
    const ahead = { x: own.x + vx * leadSeconds, y: own.y + vy * leadSeconds };
    strokeLine(sheet, left, top, ...camera.pixelOf(ahead));
    if (heading === undefined) {
      for (const radius of [4, 9]) strokeCircle(sheet, left, top, radius);
      return;
    }
    pen.translate(left, top);
    pen.rotate((heading - camera.turn) * RADIANS);
    styled(sheet, { lineWidth: 1, globalAlpha: 0.4 }, () => {
      strokeLine(sheet, 0, 0, 0, -Math.hypot(camera.width, camera.height));
    });
    const hull = new Path2D(HULL);
    styled(sheet, { globalAlpha: 0.6 }, () => pen.fill(hull));
    pen.stroke(hull);
  });
}

import { isBox, type Moment } from "../moment.js";
import { type Bounds, boundsOf, type Place } from "./camera.js";

/** A flat list as its rows. */
const rowsOf = (flat: number[], length: number): number[][] =>
  Array.from({ length: flat.length / length }, (_, row) =>
    flat.slice(row * length, (row + 1) * length),
  );

/** The image's size is not known, so this reaches from its top left corner over every box. */
function imageBounds({ tracks, frame }: Moment): Bounds | undefined {
  const boxes = [
    ...tracks.filter(isBox).map(({ x, y, width, height }) => [x, y, width, height]),
    ...frame.looks.flatMap((look) => rowsOf(look.boxes, 4)),
  ];
  if (boxes.length === 0) return undefined;
  return boxes.reduce<Bounds>(
    ([left, top, right, bottom], [x, y, width, height]) => [
      Math.min(left, x - width / 2),
      Math.min(top, y - height / 2),
      Math.max(right, x + width / 2),
      Math.max(bottom, y + height / 2),
    ],
    [0, 0, 0, 0],
  );
}

/** What the view keeps in sight. Until there are tracks, that is the reports. */
export function boundsToFit(moment: Moment): Bounds | undefined {
  const { scene, tracks, frame } = moment;
  if (scene.domain === "image") return imageBounds(moment);
  const reported = (): Place[] =>
    frame.looks.flatMap(({ points }) => rowsOf(points, 2).map(([x, y]) => ({ x, y })));
  return boundsOf(tracks) ?? boundsOf(reported());
}

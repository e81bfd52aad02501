import { isBox, type Moment, sizeOf } from "../moment.js";
import { type Bounds, boundsOf, type Camera, type Place } from "./camera.js";

/** The view of a room is at least this many metres across, so that a few paces do not move it. */
const ROOM_SPAN = 6;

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

/** With room for the outlines at its edges. The camera chooses the span about a lone point. */
function padded([west, south, east, north]: Bounds, { scene, tracks }: Moment): Bounds {
  const leastSpan = scene.domain === "room" ? ROOM_SPAN : 0;
  if (leastSpan === 0 && west === east && south === north) return [west, south, east, north];
  const longest = tracks.reduce((most, track) => Math.max(most, sizeOf(track)), 0);
  const [across, up] = [east - west, north - south].map(
    (span) => Math.max(longest, leastSpan - span) / 2,
  );
  return [west - across, south - up, east + across, north + up];
}

/** What the view keeps in sight, along its own axes. Until there are tracks, that is the reports. */
export function boundsToFit(moment: Moment, camera: Camera): Bounds | undefined {
  const { scene, tracks, frame } = moment;
  if (scene.domain === "image") return imageBounds(moment);
  const reported = (): Place[] =>
    frame.looks.flatMap(({ points }) => rowsOf(points, 2).map(([x, y]) => ({ x, y })));
  const places = [...(tracks.length > 0 ? tracks : reported()), ...(frame.own ? [frame.own] : [])];
  const bounds = boundsOf(places.map((place) => camera.turned(place)));
  return bounds && padded(bounds, moment);
}

/**
 * The square about own ship that holds every danger and the nearer half of the tracks, however the
 * view turns. AIS is heard from so far off that the whole would crush what is near.
 */
export function boundsAbout(centre: Place, moment: Moment, camera: Camera): Bounds {
  const { tracks } = moment;
  const rangeOf = ({ x, y }: Place): number => Math.hypot(x - centre.x, y - centre.y);
  const median = Float64Array.from(tracks, rangeOf).sort()[Math.floor(tracks.length / 2)] ?? 0;
  const reach = Math.max(median, ...tracks.filter(({ warning }) => warning).map(rangeOf));
  const { x, y } = camera.turned(centre);
  return padded([x - reach, y - reach, x + reach, y + reach], moment);
}

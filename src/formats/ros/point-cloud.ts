import { z } from "zod";
import { InputError } from "../../util/errors.js";
import { checked } from "./messages.js";

const CLOUD = z.object({
  height: z.number(),
  width: z.number(),
  fields: z.array(z.object({ name: z.string(), offset: z.number(), datatype: z.number() })),
  is_bigendian: z.boolean(),
  point_step: z.number(),
  row_step: z.number(),
  data: z.instanceof(Uint8Array),
});

/** By PointField's number for each, less one. */
const DATATYPES = [
  ["getInt8", 1],
  ["getUint8", 1],
  ["getInt16", 2],
  ["getUint16", 2],
  ["getInt32", 4],
  ["getUint32", 4],
  ["getFloat32", 4],
  ["getFloat64", 8],
] as const;

/** What radars' drivers call the speed along the line of sight, as the radar itself sees it. */
const DOPPLER = /^(doppler_?(velocity|speed)?|(radial_?)?(velocity|speed)|range_?rate|v_?r)$/i;

/** Calls back with each point of a PointCloud2. The rate is NaN where the cloud has none. */
export function eachPoint(
  message: unknown,
  take: (x: number, y: number, z: number, rangeRate: number) => void,
): void {
  const { height, width, fields, is_bigendian, point_step, row_step, data } = checked(
    CLOUD,
    message,
  );
  if (width * height === 0) return;
  // Some drivers leave it at 0.
  const rowBytes = Math.max(row_step, width * point_step);
  if ((height - 1) * rowBytes + width * point_step > data.length)
    throw new InputError(`${width} by ${height} points do not fit in ${data.length} bytes`);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const reader = (name: RegExp, absent?: number): ((start: number) => number) => {
    const field = fields.find((each) => name.test(each.name));
    if (field === undefined && absent !== undefined) return () => absent;
    const [getter, size] = DATATYPES[(field?.datatype ?? 0) - 1] ?? [];
    if (field === undefined || getter === undefined || field.offset + size > point_step)
      throw new InputError("expected the numbers x and y among the fields of each point");
    return (start) => view[getter](start + field.offset, !is_bigendian);
  };
  const [x, y, up, rate] = [reader(/^x$/), reader(/^y$/), reader(/^z$/, 0), reader(DOPPLER, NaN)];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const start = row * rowBytes + column * point_step;
      take(x(start), y(start), up(start), rate(start));
    }
  }
}

import type { Camera } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";

/** A calibration as OpenCV and ROS both hold it. */
export interface Intrinsics {
  /** K, row by row. */
  matrix: number[];
  distortion: number[];
  /** ROS's name for the lens's model. */
  model?: string;
  width?: number;
  height?: number;
}

const RADIAL_MODELS = ["", "plumb_bob", "rational_polynomial", "radtan"];
const FISHEYE_MODELS = ["equidistant", "fisheye"];
/** After these come OpenCV's terms for a thin prism and a tilted sensor. */
const RADIAL_TERMS = 8;
const FISHEYE_TERMS = 4;
/** As a share of the focal length. It moves no point by more than about a pixel. */
const MAX_SKEW = 1e-3;

export function cameraFrom({ matrix, distortion, model = "", width, height }: Intrinsics): Camera {
  const [fx, skew, cx, , fy, cy, , , one] = matrix;
  if (matrix.length !== 9 || !(fx > 0 && fy > 0 && one === 1)) {
    throw new InputError("expected a camera matrix of the form fx 0 cx, 0 fy cy, 0 0 1");
  }
  if (Math.abs(skew) > MAX_SKEW * fx) throw new InputError("a skewed camera is not supported");
  const fisheye = FISHEYE_MODELS.includes(model);
  if (!fisheye && !RADIAL_MODELS.includes(model)) {
    throw new InputError(
      `expected the lens model plumb_bob, rational_polynomial or equidistant, found ${quote(model)}`,
    );
  }
  const most = fisheye ? FISHEYE_TERMS : RADIAL_TERMS;
  if (distortion.slice(most).some((term) => term !== 0)) {
    throw new InputError(`expected at most ${most} distortion coefficients other than 0`);
  }
  const camera: Camera = { fx, fy, cx, cy };
  if (width && height) Object.assign(camera, { width, height });
  if (distortion.some((term) => term !== 0)) camera.distortion = distortion.slice(0, most);
  if (fisheye) camera.fisheye = true;
  return camera;
}

// A box in an image. X and Y are its centre, and Z is the logarithm of its height, as model/box.ts
// scales it. What is nearer looks larger, and moves faster across the image.
import SPACE from "./space.js";

/** @type {import("../kernels.js").State} */
export default { ...SPACE, name: "Box", like: SPACE, size: "Math.exp(z / 50)", isImage: true };

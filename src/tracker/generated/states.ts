// Generated from scripts/kernels/states by `npm run generate`. Do not edit.
import { BOX } from "./box.js";
import { PLANE } from "./plane.js";
import { SPACE } from "./space.js";

export const STATES = [PLANE, SPACE, BOX];

// Generated from scripts/kernels/states by `npm run generate`. Do not edit.
import type { State } from "../models/state.js";
import { SPACE } from "./space.js";

export const BOX: State = { ...SPACE, sizeAt: (z) => Math.exp(z / 50), isImage: true };

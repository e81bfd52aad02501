import { rounded } from "./rounding.js";
import type { CreateWriter } from "./writer.js";

export const createWriter: CreateWriter = () => ({
  encode: (_, tracks) => tracks.map((track) => `${JSON.stringify(rounded(track))}\n`),
});

import { rounded } from "../rounding.js";
import type { CreateWriter } from "../writer.js";
import { jsonList } from "./list.js";

export const createWriter: CreateWriter = ({ isStream }) =>
  jsonList(rounded, isStream ? undefined : ["[", "]"]);

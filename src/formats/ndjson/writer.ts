import { jsonList } from "../json/list.js";
import { rounded } from "../rounding.js";
import type { CreateWriter } from "../writer.js";

export const createWriter: CreateWriter = () => jsonList(rounded);

import { Option } from "commander";
import { OUTPUT_FORMATS } from "../formats/writers.js";

export const outFormatOption = (): Option =>
  new Option("--out-format <name>", "the tracks' format, if --out does not show it").choices(
    OUTPUT_FORMATS,
  );

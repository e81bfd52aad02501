// A camera's calibration, as OpenCV's FileStorage and ROS's camera_calibration save it.
import { createRequire } from "node:module";
import type { Camera } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { isObject } from "../../util/schema.js";
import { plainName } from "../reports/columns.js";
import { documentText } from "../text/json-document.js";
import { cameraFrom } from "./camera.js";

/** Profiles are read in one go, and few of them need these parsers. */
const require = createRequire(import.meta.url);

/** OpenCV leaves the names to each program. These are its samples', its tutorials' and ROS's. */
const NAMES = {
  matrix: /^(cameramatrix|intrinsicmatrix|intrinsics?|mtx|k)$/,
  distortion: /^(dist(ortion)?(coef\w*)?|d)$/,
  model: /^distortionmodel$/,
  fisheye: /^(fisheye(model)?)$/,
  width: /^(image)?width$/,
  height: /^(image)?height$/,
  size: /^(cameraresolution|imagesize|resolution)$/,
};

export function readCalibration(stored: Buffer): Camera {
  const entries = Object.entries(parse(documentText(stored)));
  const find = (name: keyof typeof NAMES): unknown =>
    entries.find(([key]) => NAMES[name].test(plainName(key)))?.[1];
  const numbers = (name: keyof typeof NAMES): number[] => {
    const found = numbersIn(find(name));
    if (found.every(Number.isFinite)) return found;
    throw new InputError(`expected only numbers in the ${name}`);
  };
  if (find("matrix") === undefined) throw new InputError("expected a key such as camera_matrix");
  const [width = numbers("width")[0], height = numbers("height")[0]] = numbers("size");
  const isFisheye = /^(1|true)$/i.test(String(find("fisheye")).trim());
  const model = isFisheye ? "fisheye" : String(find("model") ?? "");
  const [matrix, distortion] = [numbers("matrix"), numbers("distortion")];
  return cameraFrom({ matrix, distortion, model, width, height });
}

/** Of a matrix's `data`, of lists within lists, or of text. */
function numbersIn(value: unknown): number[] {
  if (Array.isArray(value)) return value.flatMap(numbersIn);
  if (isObject(value)) return numbersIn(value.data);
  return (String(value ?? "").match(/\S+/g) ?? []).map(Number);
}

function parse(text: string): object {
  try {
    const document = text.trimStart().startsWith("<") ? parseXml(text) : parseYaml(text);
    return isObject(document) ? document : {};
  } catch (error) {
    const [cause] = (error as Error).message.split(/:?\n/);
    throw new InputError(`not YAML, JSON or XML: ${printable(cause)}`);
  }
}

/** JSON is YAML too. */
function parseYaml(text: string): unknown {
  const yaml: typeof import("yaml") = require("yaml");
  // OpenCV's directive is not YAML's, and `ros2 topic echo` follows a message with another document.
  const [first] = yaml.parseAllDocuments(text.replace(/^%YAML:.*/, ""), { logLevel: "silent" });
  if (first?.errors.length) throw first.errors[0];
  return first?.toJS();
}

/** The text of each element under the root, or of that element's `data`. */
function parseXml(text: string): unknown {
  const { SaxesParser }: typeof import("saxes") = require("saxes");
  const parser = new SaxesParser();
  const texts = new Map<string, string>();
  const path: string[] = [];
  parser.on("opentag", ({ name }) => path.push(name));
  parser.on("closetag", () => path.pop());
  parser.on("text", (words) => {
    const [, key, part = "data"] = path;
    if (key && part === "data") texts.set(key, `${texts.get(key) ?? ""} ${words}`.trim());
  });
  parser.write(text).close();
  return Object.fromEntries(texts);
}

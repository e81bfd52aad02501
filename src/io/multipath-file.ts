import { resolveMultipath } from "../fusion/multipath/resolve.js";
import type {
  MultipathOptions,
  MultipathProblem,
  MultipathResult,
} from "../fusion/multipath/types.js";
import { InputError } from "../model/errors.js";
import { type InputFile, inputFile } from "./files.js";
import { decodeText, transcoder, wideEncoding } from "./text/encoding.js";
import { printable } from "./text/quote.js";

const MAX_MEGABYTES = 64;

type Note = (message: string) => void;

/** Resolves the problem in a JSON file, or in standard input for "-". */
export async function resolveMultipathFile(
  path: string,
  options: MultipathOptions,
  note: Note,
): Promise<MultipathResult> {
  const file = inputFile(path);
  const problem = parseJson(await readText(file, note), file.name);
  try {
    // The problem is checked there, as one from a program is.
    const result = resolveMultipath(problem as MultipathProblem, options);
    if (!result.optimal) note(doubtAbout(result));
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${file.name}: ${printable(error.message)}`, { cause: error });
  }
}

function doubtAbout({ bound, logLikelihood }: MultipathResult): string {
  const gap = Number((bound - logLikelihood).toPrecision(3));
  return gap > 0
    ? `not proved optimal: the best log-likelihood may be up to ${gap} higher`
    : "the first hypothesis is proved optimal, but the ranking met a limit and may lack some";
}

async function readText({ name, size = 0, bytes }: InputFile, note: Note): Promise<string> {
  const checkSize = (count: number): void => {
    if (count <= MAX_MEGABYTES * 2 ** 20) return;
    throw new InputError(`${name}: expected a file of at most ${MAX_MEGABYTES} MB`);
  };
  checkSize(size);
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of bytes()) {
    total += chunk.length;
    checkSize(total);
    chunks.push(Buffer.from(chunk));
  }
  const stored = Buffer.concat(chunks);
  const encoding = wideEncoding(stored);
  const text = decodeText(encoding ? transcoder(encoding)(stored) : stored, () =>
    note(`${name}: not UTF-8, so read as Windows-1252`),
  );
  return text.replace(/^\ufeff/, "");
}

function parseJson(text: string, name: string): unknown {
  if (text.trim() === "") throw new InputError(`${name}: the file is empty`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as SyntaxError).message.replace(
      / (?:in JSON )?at position (\d+).*/,
      (_, position) => ` on line ${text.slice(0, Number(position)).split("\n").length}`,
    );
    throw new InputError(`${name}: not JSON: ${printable(cause.replace(/\s+/g, " "))}`);
  }
}

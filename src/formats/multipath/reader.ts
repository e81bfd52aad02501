import { resolveMultipath } from "../../fusion/multipath/resolve.js";
import type {
  MultipathOptions,
  MultipathProblem,
  MultipathResult,
} from "../../fusion/multipath/types.js";
import { type InputFile, inputFile } from "../../transports/input-files.js";
import { InputError } from "../../util/errors.js";
import { printable } from "../../util/quote.js";
import { parseJsonDocument } from "../text/json-document.js";

const MAX_MEGABYTES = 64;

type Note = (message: string) => void;

/** Resolves the problem in a JSON file, or in standard input for "-". */
export async function resolveMultipathFile(
  path: string,
  options: MultipathOptions,
  note: Note,
): Promise<MultipathResult> {
  const file = inputFile(path);
  const problem = parseJsonDocument(await readWhole(file), file.name, () =>
    note(`${file.name}: not UTF-8, so read as Windows-1252`),
  );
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

async function readWhole({ name, size = 0, bytes }: InputFile): Promise<Buffer> {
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
  return Buffer.concat(chunks);
}

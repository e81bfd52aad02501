import type { Input, ReadOptions } from "../../formats/input.js";
import { InputError } from "../../util/errors.js";
import { ProblemLog } from "../problem-log.js";
import { readRecordings } from "../recordings.js";
import { learnFrom } from "./learn-profile.js";
import { profileText } from "./profile-text.js";

/** The text of a profile learnt from whole recordings, with their faults named on the way. */
export async function initProfile(
  paths: string[],
  options: ReadOptions,
  note: (message: string) => void,
): Promise<string> {
  const problems = new ProblemLog(note);
  async function* narrated(): Input {
    for await (const batch of readRecordings(paths, options)) {
      for (const event of batch) {
        if (event.type === "note") note(event.message);
        else if (event.type === "problem") problems.add(event.message, event.place);
      }
      yield batch;
    }
    problems.summarise();
  }
  const profile = await learnFrom(narrated(), note, true);
  if (profile === undefined) {
    const reason = problems.first ?? "none has a time and a valid position or azimuth";
    throw new InputError(`${paths.join(", ")}: no report to learn from: ${reason}`);
  }
  return profileText(profile);
}

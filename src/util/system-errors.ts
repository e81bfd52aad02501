import { getSystemErrorMap } from "node:util";

/** The cause of a failed call in plain words, such as "no such file or directory". */
export function systemReason(error: unknown): string {
  // A host with several addresses fails once for each.
  if (error instanceof AggregateError) return systemReason(error.errors[0]);
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

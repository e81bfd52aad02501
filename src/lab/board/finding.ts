import type { Finding } from "../soak/verdict.js";

export interface BoardFinding extends Finding {
  /** What mends a shortfall: a command where there is one, after a `$`. */
  mend?: string[];
}

export function judged(
  name: string,
  value: string,
  holds: boolean,
  ...mend: string[]
): BoardFinding {
  return holds ? { name, value, holds } : { name, value, holds, mend };
}

// A board may start before its network has an address or a route.
import { once } from "node:events";
import { InputError } from "../util/errors.js";
import { Link } from "./link.js";
import { systemReason } from "./system-errors.js";
import type { Closable, Note } from "./transport.js";

const NOT_UP_YET = ["EADDRNOTAVAIL", "ENODEV", "ENETDOWN", "ENETUNREACH", "EAI_AGAIN"];

export const isNotUpYet = (error: unknown): boolean =>
  NOT_UP_YET.includes((error as NodeJS.ErrnoException).code ?? "");

/** Opens it at once if it can, or else once the network is up. Other failures follow `refusal`. */
export async function openWhenUp<Opened extends Closable>(
  open: () => Promise<Opened>,
  note: Note,
  refusal: (reason: string) => string,
): Promise<Pick<Link<Opened>, "use" | "close">> {
  try {
    const opened = await open();
    return { use: (action) => action(opened), close: () => opened.close() };
  } catch (cause) {
    if (!isNotUpYet(cause)) throw new InputError(refusal(systemReason(cause)), { cause });
    return keepTrying(open, note);
  }
}

export function keepTrying<Opened extends Closable>(
  open: () => Promise<Opened>,
  note: Note,
): Promise<Link<Opened>> {
  note("waiting for the network: this machine has no such address or route yet");
  return Link.open(async (onUp, signal) => {
    const opened = await open();
    onUp(opened);
    if (!signal.aborted) await once(signal, "abort");
    await opened.close();
  }, note);
}

// Who may see the page. Host is checked against DNS rebinding, and Origin against other sites.
import type { IncomingMessage } from "node:http";
import { HostNames, isLoopback, UNKNOWN_HOST } from "../session/host-names.js";
import { ACTION_HEADER } from "./protocol.js";

export const READING = ["GET", "HEAD"];

export interface Refusal {
  status: number;
  reason: string;
}

/** Takes the same time wherever the two differ. node:crypto would cost megabytes to load. */
function isSame(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let at = 0; at < secret.length; at++) {
    difference |= given.charCodeAt(at) ^ secret.charCodeAt(at);
  }
  return difference === 0;
}

export class Access {
  readonly token: string | undefined;
  private readonly names: HostNames;

  /** `names` are further names that the server goes by. Off loopback there is always a token. */
  constructor(boundHost: string, names: string[] = [], token?: string) {
    this.token =
      token ?? (isLoopback(boundHost) ? undefined : crypto.randomUUID().replaceAll("-", ""));
    this.names = new HostNames(boundHost, names);
  }

  refusal(
    { method, headers }: IncomingMessage,
    query: URLSearchParams,
    methods = READING,
  ): Refusal | undefined {
    const host = headers.host?.toLowerCase() ?? "";
    if (!this.names.has(host)) return { status: 403, reason: UNKNOWN_HOST };
    const origin = headers.origin?.toLowerCase();
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
      return { status: 403, reason: "other sites may not use this page" };
    }
    if (this.token !== undefined && !isSame(query.get("token") ?? "", this.token)) {
      return { status: 401, reason: "open the address that decitrack printed, with its token" };
    }
    if (!methods.includes(method ?? "")) return { status: 405, reason: `expected ${methods[0]}` };
    if (method === "POST" && headers[ACTION_HEADER] === undefined) {
      return { status: 403, reason: `expected the header ${ACTION_HEADER}` };
    }
    return undefined;
  }
}

// Who may see the page. Host is checked against DNS rebinding, and Origin against other sites.
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

export interface Refusal {
  status: number;
  reason: string;
}

const HOST = /^(?:\[(?<v6>[0-9a-f:.]+)\]|(?<name>[\w.-]+))(?::\d{1,5})?$/i;

export function isLoopback(host: string): boolean {
  if (isIP(host) === 4) return host.startsWith("127.");
  return host === "localhost" || host === "::1";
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
  private readonly isLocal: boolean;
  private readonly names: Set<string>;

  /** `names` are further names that the server goes by. Off loopback there is always a token. */
  constructor(boundHost: string, names: string[] = [], token?: string) {
    this.isLocal = isLoopback(boundHost);
    this.token = token ?? (this.isLocal ? undefined : crypto.randomUUID().replaceAll("-", ""));
    const own = this.isLocal ? [] : [boundHost, hostname(), `${hostname()}.local`];
    this.names = new Set([...own, ...names].map((name) => name.toLowerCase()));
  }

  refusal({ method, headers }: IncomingMessage, query: URLSearchParams): Refusal | undefined {
    const host = headers.host?.toLowerCase() ?? "";
    if (!this.goesBy(host)) {
      return { status: 403, reason: "this server does not go by that name; see --view-host" };
    }
    const origin = headers.origin?.toLowerCase();
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
      return { status: 403, reason: "other sites may not read this page" };
    }
    if (this.token !== undefined && !isSame(query.get("token") ?? "", this.token)) {
      return { status: 401, reason: "open the address that decitrack printed, with its token" };
    }
    if (method !== "GET" && method !== "HEAD") return { status: 405, reason: "read-only" };
    return undefined;
  }

  /** Any port will do, since a tunnel changes it. An address cannot be rebound as a name can. */
  private goesBy(host: string): boolean {
    const parts = HOST.exec(host)?.groups;
    const name = parts?.v6 ?? parts?.name ?? "";
    return isLoopback(name) || this.names.has(name) || (!this.isLocal && isIP(name) !== 0);
  }
}

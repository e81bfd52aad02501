// A request's Host is checked against DNS rebinding.
import { isIP } from "node:net";
import { hostname } from "node:os";

const HOST = /^(?:\[(?<v6>[0-9a-f:.]+)\]|(?<name>[\w.-]+))(?::\d{1,5})?$/i;

export const UNKNOWN_HOST = "this server does not go by that name; see --view-host";

export function isLoopback(host: string): boolean {
  if (isIP(host) === 4) return host.startsWith("127.");
  return host === "localhost" || host === "::1";
}

/** The names that a server goes by. */
export class HostNames {
  private readonly isLocal: boolean;
  private readonly names: Set<string>;

  constructor(boundHost: string, further: string[] = []) {
    this.isLocal = isLoopback(boundHost);
    const own = this.isLocal ? [] : [boundHost, hostname(), `${hostname()}.local`];
    this.names = new Set([...own, ...further].map((name) => name.toLowerCase()));
  }

  /** Any port will do, since a tunnel changes it. An address cannot be rebound as a name can. */
  has(header = ""): boolean {
    const parts = HOST.exec(header.toLowerCase())?.groups;
    const name = parts?.v6 ?? parts?.name ?? "";
    return isLoopback(name) || this.names.has(name) || (!this.isLocal && isIP(name) !== 0);
  }
}

import { InputError } from "../util/errors.js";
import { quote } from "../util/quote.js";

const LOOPBACK = "127.0.0.1";
/** Not the web's grammar: the host may be left out, and `#` is MQTT's wildcard. */
const URL_PARTS = /^([a-z][a-z\d+-]*):\/\/([^/?]*)([^?]*)(?:\?(.*))?$/is;
const AUTHORITY = /^(?:\[([\da-f:.]+(?:%[\w.-]+)?)\]|([\w.-]*))(?::(\d{1,5}))?$/i;
const OWN_OVER_HTTP = /^(format|name|every)=/;

export interface Endpoint {
  /** For messages: the URL without its query. */
  name: string;
  scheme: string;
  /** Loopback unless the URL names one. */
  host: string;
  port?: number;
  /** As it was written, with its first slash. */
  path: string;
  parameters: URLSearchParams;
  /** For HTTP: the rest of the query, as it was written, which is for the server. */
  query?: string;
}

export const isUrl = (location: string): boolean => URL_PARTS.test(location);

export function parseEndpoint(url: string): Endpoint {
  const [, scheme, authority = "", path = "", query] = URL_PARTS.exec(url) ?? [];
  if (scheme === undefined) throw new InputError(`expected a URL, found ${quote(url)}`);
  const [, v6, host, port] = AUTHORITY.exec(authority) ?? [];
  const isSound = (v6 ?? host) !== undefined && Number(port ?? 0) <= 65535;
  // A password may hold a slash, so none of such a URL is repeated.
  if (!isSound && url.includes("@")) {
    const variables = /^wss?$/i.test(scheme)
      ? "DECITRACK_SIGNALK_TOKEN"
      : "DECITRACK_MQTT_USERNAME and DECITRACK_MQTT_PASSWORD";
    throw new InputError(
      `${scheme}://…: anyone on this machine can read a password in a URL; set ${variables}`,
    );
  }
  const name = `${scheme}://${authority}${path}`;
  if (!isSound) throw new InputError(`${name}: expected HOST:PORT, found ${quote(authority)}`);
  const parts = query?.split("&") ?? [];
  const isForServer = (part: string): boolean =>
    /^https?$/i.test(scheme) && !OWN_OVER_HTTP.test(part);
  return {
    name,
    scheme: scheme.toLowerCase(),
    host: v6 ?? (host || LOOPBACK),
    port: port === undefined ? undefined : Number(port),
    path,
    parameters: new URLSearchParams(parts.filter((part) => !isForServer(part)).join("&")),
    query: parts.filter(isForServer).join("&") || undefined,
  };
}

export function portOf({ name, scheme, port, path }: Endpoint): number {
  if (port !== undefined && path.length <= 1) return port;
  throw new InputError(
    `${name}: expected ${scheme}://HOST:PORT, or ${scheme}://:PORT for loopback`,
  );
}

/** Refuses a parameter that nothing would read, since it is most likely a mistyped one. */
export function checkParameters({ name, parameters }: Endpoint, known: string[]): void {
  const unknown = [...parameters.keys()].find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(
    `${name}: unknown parameter ${quote(unknown)}; the parameters are ${known.join(", ")}`,
  );
}

export function wholeParameter(
  parameters: URLSearchParams,
  key: string,
  [least, most]: [number, number],
): number | undefined {
  const text = parameters.get(key);
  if (text === null) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(
    `${key}: expected a whole number from ${least} to ${most}, found ${quote(text)}`,
  );
}

export const hostAndPort = (host: string, port: number): string =>
  `${host.includes(":") ? `[${host}]` : host}:${port}`;

// Reads a Signal K server's stream.
import { InputError } from "../util/errors.js";
import { hostAndPort } from "./endpoint.js";
import type { OpenInlet } from "./transport.js";
import { type Messages, openWebSocket } from "./websocket-link.js";

export { openOutlet } from "./websocket-link.js";

const STREAM_PATH = "/signalk/v1/stream";
const MAX_MESSAGE_BYTES = 1 << 20;
const NEWLINE = Buffer.from("\n");
/** A secured server greets a client that has no token, and then hangs up with these words. */
const DISMISSAL = /^"?\{message: .*security constraint/;

export const openInlet: OpenInlet = ({ scheme, host, port, path, parameters }, deliveries) => {
  const authority = hostAndPort(host, port ?? (scheme === "wss" ? 443 : 80));
  // Unless it is asked for all, a server tells only of own ship.
  const query = new URLSearchParams({ subscribe: parameters.get("subscribe") ?? "all" });
  const url = `${scheme}://${authority}${path.length > 1 ? path : STREAM_PATH}?${query}`;
  const { headers, refusal } = loginOf(parameters);
  const read = (messages: Messages): AsyncIterable<Buffer> => asLines(messages, refusal);
  return openWebSocket(deliveries, { url, headers, maxPayload: MAX_MESSAGE_BYTES, refusal, read });
};

/** The token goes in a header, since a URL is shown in messages and kept in servers' logs. */
function loginOf(parameters: URLSearchParams): {
  headers?: Record<string, string>;
  refusal: string;
} {
  const prefix = parameters.get("credentials");
  const variable = `${prefix ?? "DECITRACK_SIGNALK"}_TOKEN`;
  const token = process.env[variable]?.trim();
  if (!token) {
    // What was given in place of a prefix may be the token itself, so it is not repeated.
    if (prefix !== null) {
      throw new InputError("credentials: expected a PREFIX for which PREFIX_TOKEN is set");
    }
    return { refusal: `the server wants a login; put an access token in ${variable}` };
  }
  if (!/^[!-~]+$/.test(token)) {
    throw new InputError(`${variable}: expected a token, with no spaces or line ends in it`);
  }
  return {
    headers: { Authorization: `Bearer ${token}` },
    refusal: `the server refuses the token in ${variable}, which may have expired or been revoked`,
  };
}

async function* asLines(messages: Messages, refusal: string): AsyncIterable<Buffer> {
  for await (const [bytes] of messages) {
    if (DISMISSAL.test(bytes.toString("latin1", 0, 80))) throw new Error(refusal);
    yield Buffer.concat([bytes, NEWLINE]);
  }
}

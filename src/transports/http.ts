// Polls a document that a receiver keeps rewriting, such as aircraft.json.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../util/errors.js";
import { hostAndPort, wholeParameter } from "./endpoint.js";
import { Link } from "./link.js";
import type { OpenInlet, OpenOutlet } from "./transport.js";

const MAX_BODY_BYTES = 16 << 20;
const TIMEOUT_MS = 10_000;

export const openInlet: OpenInlet = (endpoint, deliveries) => {
  const { scheme, host, port, path, parameters, query } = endpoint;
  const authority = hostAndPort(host, port ?? (scheme === "https" ? 443 : 80));
  const url = `${scheme}://${authority}${path}${query ? `?${query}` : ""}`;
  const periodMs = 1000 * (wholeParameter(parameters, "every", [1, 3600]) ?? 1);
  return Link.open<string>(async (onUp, signal) => {
    let last: Buffer | undefined;
    while (!signal.aborted) {
      const dueMs = performance.now() + periodMs;
      const bytes = await download(url, signal);
      if (last === undefined) onUp(url);
      if (!last?.equals(bytes)) deliveries.offer({ type: "message", peer: "", bytes });
      last = bytes;
      await sleep(Math.max(dueMs - performance.now(), 0), undefined, { signal });
    }
  }, deliveries.note);
};

export const openOutlet: OpenOutlet = async ({ name }) => {
  throw new InputError(`${name}: HTTP is only an input; tracks go out over TCP, UDP or MQTT`);
};

async function download(url: string, closing: AbortSignal): Promise<Buffer> {
  const request = new AbortController();
  const abort = (): void => request.abort(new Error(`no answer in ${TIMEOUT_MS / 1000} s`));
  const timer = setTimeout(abort, TIMEOUT_MS);
  closing.addEventListener("abort", abort);
  try {
    // Only the address that the user named is ever asked.
    return await bodyOf(await fetch(url, { signal: request.signal, redirect: "manual" }));
  } catch (error) {
    throw (error as Error).cause ?? error;
  } finally {
    clearTimeout(timer);
    closing.removeEventListener("abort", abort);
    request.abort();
  }
}

async function bodyOf({ status, headers, body }: Response): Promise<Buffer> {
  if (status !== 200) {
    const advice = headers.has("location") ? ", a redirection, which is not followed" : "";
    throw new Error(`the server answered ${status}${advice}`);
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    if (length > MAX_BODY_BYTES) throw new Error(`the answer is over ${MAX_BODY_BYTES} bytes`);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  if (/^\s*<(!doctype html|html)/i.test(bytes.toString("latin1", 0, 256)))
    throw new Error(
      "this is a web page; a receiver's data is at a path such as data/aircraft.json",
    );
  return bytes;
}

// Peers on loopback. Every port is one that the system has just lent to this process.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { openSink } from "../../../dist/session/sinks.js";
import { openSource } from "../../../dist/session/sources.js";
import { Found } from "./reading.js";

export const LOOPBACK = "127.0.0.1";

/** Resolves to the condition's first true value. The deadline only ends a test that has failed. */
export async function until(condition) {
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(10)) {
    const value = await condition();
    if (value) return value;
  }
  return assert.fail(`never came true: ${condition}`);
}

/** The port in a listener's note. */
export const portIn = (notes) =>
  until(() => Number(/listening on \S+:(\d+)/.exec(notes.join("\n"))?.[1]));

/** A source that lasts as long as the test, and what it has given so far. */
export function source(t, url) {
  const ending = new AbortController();
  const found = new Found();
  const gathering = found.gather(openSource(url, { signal: ending.signal }).input);
  t.after(() => {
    ending.abort();
    return gathering;
  });
  return found;
}

export async function sink(t, url) {
  const notes = [];
  const opened = await openSink(url, { live: true, note: (message) => notes.push(message) });
  t.after(() => opened.close());
  return Object.assign(opened, { notes });
}

/** Keeps what a stream gives in its `text`. */
export function listened(stream) {
  stream.text = "";
  stream.on("error", () => {});
  return stream.on("data", (chunk) => {
    stream.text += chunk;
  });
}

export async function tcpServer(t, onClient = () => {}) {
  const clients = [];
  const server = createServer((socket) => {
    clients.push(socket.on("error", () => {}));
    onClient(socket);
  });
  await once(server.listen(0, LOOPBACK), "listening");
  t.after(() => {
    server.close();
    for (const socket of clients) socket.destroy();
  });
  return { port: server.address().port, clients };
}

/** A program that lasts no longer than the test. */
export function start(t, command, args, options) {
  const child = spawn(command, args, options);
  for (const stream of [child.stdout, child.stderr]) listened(stream);
  const closed = once(child, "close");
  child.stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return closed;
  };
  t.after(() => child.stop("SIGKILL"));
  return child;
}

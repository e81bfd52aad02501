import { createReadStream } from "node:fs";
import type { RequestListener, ServerResponse } from "node:http";
import { networkInterfaces } from "node:os";
import { pipeline } from "node:stream";
import { type Address, type Listener, listen } from "../session/http.js";
import { Access, READING } from "./access.js";
import { Bulletin, type Drawing } from "./bulletin.js";
import { COAST_FILE, readPage } from "./page-file.js";
import { ACTIONS, type Action } from "./protocol.js";
import { TrailLog } from "./trail-log.js";

export interface ServerOptions {
  /** Default: loopback, on the usual port or else on any free one. */
  address?: Address;
  /** Further names that the server goes by. */
  hosts?: string[];
  /** Off loopback, one is made up if none is given. */
  token?: string;
}

/** Returns whether there is such an alarm. */
type Act = (action: Action, id: string) => boolean;

export interface PageServer {
  /** To be opened in a browser. It holds the token, if there is one. */
  url: string;
  /** To be given every output, whether or not anybody is looking. */
  trails: Pick<TrailLog, "add">;
  post(drawing: Drawing): void;
  /** Says who deals with what a page does to an alarm. The last drawing is then made again. */
  onAction(act: Act): void;
  /** Tells the pages that the outputs are over, and that nobody need be alarmed at that. */
  end(): Promise<void>;
  close(): Promise<void>;
}

const USUAL_ADDRESS = { host: "127.0.0.1", port: 8410 };
/** A tablet that went out of range gives its connection back after this long. */
const IDLE_MS = 30_000;

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

function answer(response: ServerResponse, status: number, type: string, body: Buffer | string) {
  response.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Length": Buffer.byteLength(body),
    ...HEADERS,
  });
  response.end(body);
}

/** Straight from the disk, so that this process never holds or unpacks it. */
function sendCoast(response: ServerResponse): void {
  response.writeHead(200, { "Content-Type": "application/octet-stream", ...HEADERS });
  // A failure ends the connection, and the page asks again.
  pipeline(createReadStream(COAST_FILE), response, () => {});
}

function routes(
  access: Access,
  bulletin: Bulletin,
  trails: TrailLog,
  page: Buffer,
  act: Act,
): RequestListener {
  return (request, response) => {
    const [path, search] = (request.url ?? "").split("?");
    const query = new URLSearchParams(search);
    const action = ACTIONS.find((name) => path === `/${name}`);
    const methods = action ? ["POST"] : READING;
    const refusal = access.refusal(request, query, methods);
    response.setHeader("Allow", methods.join(", "));
    if (refusal !== undefined) {
      answer(response, refusal.status, "text/plain", `${refusal.reason}\n`);
    } else if (action !== undefined) {
      // After a restart, the same id may be another alarm's.
      const isOfThisRun = (query.get("run") ?? bulletin.run) === bulletin.run;
      if (isOfThisRun && act(action, query.get("id") ?? "")) {
        bulletin.redraw();
        answer(response, 200, "text/plain", "done\n");
      } else answer(response, 404, "text/plain", "there is no such alarm\n");
    } else if (path === "/") {
      answer(response, 200, "text/html", page);
    } else if (path === "/update") {
      const send = (body: Buffer): void => answer(response, 200, "application/json", body);
      response.on("close", bulletin.read(query.get("after"), send));
    } else if (path === "/trails") {
      const past = trails.past(Number(query.get("seconds")));
      answer(response, 200, "application/json", JSON.stringify(past));
    } else if (path === "/coast") {
      sendCoast(response);
    } else answer(response, 404, "text/plain", "the page is at /\n");
  };
}

async function listenAt(address: Address | undefined, handler: RequestListener): Promise<Listener> {
  if (address !== undefined) return listen(address, "--view", handler);
  const anyPort = { ...USUAL_ADDRESS, port: 0 };
  return listen(USUAL_ADDRESS, "--view", handler).catch(() => listen(anyPort, "--view", handler));
}

/** A server on every interface is shown by an address that another device can open. */
function urlToOpen(listener: Listener, token: string | undefined): string {
  const url = new URL(listener.url);
  if (url.hostname === "0.0.0.0" || url.hostname === "[::]") {
    const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
    const outward = own.find(({ family, internal }) => family === "IPv4" && !internal);
    url.hostname = outward?.address ?? USUAL_ADDRESS.host;
  }
  if (token !== undefined) url.searchParams.set("token", token);
  return url.href;
}

/** Serves the page and its updates from the calling thread. It reads no request's body. */
export async function servePage({ address, hosts, token }: ServerOptions): Promise<PageServer> {
  const access = new Access((address ?? USUAL_ADDRESS).host, hosts, token);
  const bulletin = new Bulletin();
  const trails = new TrailLog();
  let act: Act = () => false;
  const handler = routes(access, bulletin, trails, await readPage(), (action, id) =>
    act(action, id),
  );
  const listener = await listenAt(address, handler);
  listener.server.timeout = IDLE_MS;
  return {
    url: urlToOpen(listener, access.token),
    trails,
    post: (drawing) => bulletin.post(drawing),
    onAction(given) {
      act = given;
    },
    end: () => bulletin.end(),
    close() {
      bulletin.close();
      return listener.close();
    },
  };
}

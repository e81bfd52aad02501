import { request as ask, type IncomingMessage, type ServerResponse } from "node:http";
import { pipeline } from "node:stream";

/** Under the server's REST interface, so that whoever may read its data may see the page. */
export const PAGE_ROUTE = "/decitrack";

/** What the page does to an alarm. These are the plug-in's own routes, for those who may write. */
export const ACTION_ROUTES = ["/acknowledge", "/clear"];
const PLUGIN_ROOT = "/plugins/signalk-decitrack";
const ACTION_HEADER = "x-requested-with";

type Handler = (page: URL | undefined, request: IncomingMessage, response: ServerResponse) => void;

/** `request.url` is below the route. */
export const showPage: Handler = (page, request, response) => {
  const { method, url = "" } = request;
  // The server lets anybody who may read send a POST here.
  if (method === "POST" && ACTION_ROUTES.includes(url.split("?")[0])) {
    response.writeHead(307, { Location: PLUGIN_ROOT + url }).end();
  } else relay(page, "GET", url, response);
};

export const actOnAlarm: Handler = (page, request, response) => {
  if (isFromOwnSite(request)) relay(page, "POST", request.url ?? "", response);
  else response.writeHead(403).end("other sites may not silence an alarm\n");
};

/** The server lets other sites' scripts through, so the header alone does not keep them out. */
function isFromOwnSite({ headers }: IncomingMessage): boolean {
  const { origin, host } = headers;
  if (headers[ACTION_HEADER] === undefined) return false;
  // A proxy may have changed the host.
  if (headers["sec-fetch-site"] === "same-origin") return true;
  return origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
}

/** If it fails, the alarm stays active, and it is tried again. */
export function acknowledge(page: URL, id: string): void {
  askPage(page, "POST", `/acknowledge?${new URLSearchParams({ id })}`)
    .on("response", (answer) => answer.resume())
    .on("error", () => {});
}

function askPage(page: URL, method: string, url: string) {
  const [path, search] = url.split("?");
  const query = new URLSearchParams(search);
  query.set("token", page.searchParams.get("token") ?? "");
  const headers = { [ACTION_HEADER]: "decitrack" };
  return ask({
    host: page.hostname,
    port: page.port,
    method,
    path: `${path}?${query}`,
    headers,
  }).end();
}

/** Answers with what the tracker's own page server says. */
function relay(page: URL | undefined, method: string, url: string, response: ServerResponse): void {
  const unavailable = (): void => {
    if (response.headersSent) return;
    response.writeHead(503, { "Content-Type": "text/plain", Refresh: "5" });
    response.end("decitrack is not running. The server's dashboard shows its status.\n");
  };
  if (page === undefined) {
    unavailable();
    return;
  }
  const asked = askPage(page, method, url).on("error", unavailable);
  asked.on("response", (answer) => {
    response.writeHead(answer.statusCode ?? 502, answer.headers);
    pipeline(answer, response, () => {});
  });
  response.on("close", () => asked.destroy());
}

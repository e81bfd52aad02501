import { get, type IncomingMessage, type ServerResponse } from "node:http";
import { pipeline } from "node:stream";

/** Under the server's REST interface, so that whoever may read its data may see the page. */
export const PAGE_ROUTE = "/decitrack";

/** Answers with what the tracker's own page server says. `request.url` is below the route. */
export function relay(
  page: URL | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const unavailable = (): void => {
    if (response.headersSent) return;
    response.writeHead(503, { "Content-Type": "text/plain", Refresh: "5" });
    response.end("decitrack is not running. The server's dashboard shows its status.\n");
  };
  if (page === undefined) {
    unavailable();
    return;
  }
  const [path, search] = (request.url ?? "").split("?");
  const query = new URLSearchParams(search);
  query.set("token", page.searchParams.get("token") ?? "");
  const asked = get(
    { host: page.hostname, port: page.port, path: `${path}?${query}` },
    (answer) => {
      response.writeHead(answer.statusCode ?? 502, answer.headers);
      pipeline(answer, response, () => {});
    },
  );
  asked.on("error", unavailable);
  response.on("close", () => asked.destroy());
}

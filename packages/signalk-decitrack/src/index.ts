import type { IncomingMessage, ServerResponse } from "node:http";
import { PAGE_ROUTE, relay } from "./page.js";
import type { Server } from "./server.js";
import { SCHEMA, settingsFrom } from "./settings.js";
import { Watch } from "./watch.js";

/** Express's, which takes the route off a request's `url`. */
interface Router {
  use(route: string, handler: (request: IncomingMessage, response: ServerResponse) => void): Router;
}

export default function createPlugin(server: Server) {
  let watch: Watch | undefined;
  return {
    id: "signalk-decitrack",
    name: "decitrack",
    description: "Radar and AIS as one picture, with closest approach and collision alarms",
    schema: SCHEMA,
    start(saved: object): void {
      // Settings that are saved twice in quick succession start it twice.
      watch?.stop();
      watch = new Watch(server, settingsFrom(saved));
    },
    async stop(): Promise<void> {
      await watch?.stop();
    },
    signalKApiRoutes: (router: Router): Router =>
      router.use(PAGE_ROUTE, (request, response) => relay(watch?.page, request, response)),
  };
}

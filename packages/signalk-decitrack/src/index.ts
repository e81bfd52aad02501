import type { IncomingMessage, ServerResponse } from "node:http";
import { Notifications } from "./notifications.js";
import { ACTION_ROUTES, actOnAlarm, PAGE_ROUTE, showPage } from "./page.js";
import type { Server } from "./server.js";
import { SCHEMA, settingsFrom } from "./settings.js";
import { Watch } from "./watch.js";

type Handler = (request: IncomingMessage, response: ServerResponse) => void;

/** Express's. Its `use` takes the route off a request's `url`. */
interface Router {
  use(route: string, handler: Handler): Router;
  post(route: string, handler: Handler): unknown;
  /** An older server lacks this, and keeps a plug-in's own routes for its administrators. */
  access?(level: "readwrite"): Pick<Router, "post">;
}

export default function createPlugin(server: Server) {
  const notifications = new Notifications(server);
  let watch: Watch | undefined;
  return {
    id: "signalk-decitrack",
    name: "decitrack",
    description: "Radar and AIS as one picture, with closest approach and collision alarms",
    schema: SCHEMA,
    start(saved: object): void {
      // Settings that are saved twice in quick succession start it twice.
      watch?.stop();
      watch = new Watch(server, settingsFrom(saved), notifications);
    },
    async stop(): Promise<void> {
      await watch?.stop();
    },
    registerWithRouter(router: Router): void {
      const writers = router.access?.("readwrite") ?? router;
      for (const route of ACTION_ROUTES) {
        writers.post(route, (request, response) => actOnAlarm(watch?.page, request, response));
      }
    },
    signalKApiRoutes: (router: Router): Router =>
      router.use(PAGE_ROUTE, (request, response) => showPage(watch?.page, request, response)),
  };
}

import { InputError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";
import type { OpenInlet, OpenOutlet } from "./transport.js";

interface Transport {
  /** What the query of its URL may hold. */
  parameters: string[];
  /** Of the tracks that it carries, unless another is asked for. */
  format?: string;
  load(): Promise<{ openInlet: OpenInlet; openOutlet: OpenOutlet }>;
}

const mqtt = { format: "ndjson", load: () => import("./mqtt.js") };
const http = { parameters: ["every"], load: () => import("./http.js") };
const websocket = {
  parameters: ["subscribe", "credentials"],
  load: () => import("./websocket.js"),
};
const foxglove = { parameters: ["topics"], load: () => import("./foxglove.js") };

const TRANSPORTS = new Map<string, Transport>([
  ["tcp", { parameters: [], load: () => import("./tcp-client.js") }],
  ["tcp-listen", { parameters: [], load: () => import("./tcp-server.js") }],
  ["udp", { parameters: ["interface", "ttl"], load: () => import("./udp.js") }],
  ["serial", { parameters: ["baud"], format: "nmea", load: () => import("./serial.js") }],
  ["http", http],
  ["https", http],
  ["ws", websocket],
  ["wss", websocket],
  ["foxglove", foxglove],
  ["foxgloves", foxglove],
  ["mqtt", { ...mqtt, parameters: ["credentials"] }],
  ["mqtts", { ...mqtt, parameters: ["credentials", "ca", "cert", "key"] }],
]);

export function transportOf({ name, scheme }: Endpoint): Transport {
  const transport = TRANSPORTS.get(scheme);
  if (transport !== undefined) return transport;
  const schemes = [...TRANSPORTS.keys()].map((each) => `${each}://`).join(", ");
  throw new InputError(`${name}: expected a file, or a URL that starts with one of ${schemes}`);
}

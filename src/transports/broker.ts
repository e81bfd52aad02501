import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { connect, isIP, type Socket } from "node:net";
import type { SecureContext } from "node:tls";
import type { MqttClient } from "mqtt";
import { InputError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";
import { Link } from "./link.js";
import { withSocket } from "./sockets.js";
import { systemReason } from "./system-errors.js";
import { checkFilter } from "./topics.js";
import type { Note } from "./transport.js";

/** MQTT allows 256 MB, which the client would gather in memory before it said a word. */
const MAX_PACKET_BYTES = 1 << 22;
const KEEP_ALIVE_SECONDS = 15;
const ANSWER_MS = 5000;
const REFUSED = 0x80;

export interface BrokerOptions {
  note: Note;
  /** Topic filters, which are subscribed to again at each new connection. */
  subscribe?: string[];
  onMessage?(topic: string, payload: Buffer, isRetained: boolean): void;
}

interface Session {
  client: MqttClient;
  /** Told when the connection is lost, which the client's own callbacks are not. */
  waiting: Set<(error: Error) => void>;
}

/**
 * A lasting connection to an MQTT broker. Everything goes at most once (QoS 0) and nothing is
 * queued, since the next picture is worth more than a late one.
 */
export class Broker {
  private constructor(private readonly link: Link<Session>) {}

  /** Resolves after a first try, connected or not. Throws an InputError for a wrong setting. */
  static async open(endpoint: Endpoint, options: BrokerOptions): Promise<Broker> {
    for (const filter of options.subscribe ?? []) checkFilter(endpoint.name, filter);
    const login = credentials(endpoint);
    const dial = await dialler(endpoint);
    const mqtt = await import("mqtt");
    const link = await Link.open<Session>((onUp, signal) => {
      const socket = dial();
      const ready = endpoint.scheme === "mqtts" ? "secureConnect" : "connect";
      return withSocket(socket, ready, signal, () => {
        const client = new mqtt.MqttClient(() => socket, {
          ...login,
          clientId: `decitrack${randomBytes(7).toString("hex")}`,
          keepalive: KEEP_ALIVE_SECONDS,
          // A publisher that only ever sends must still ask whether anybody is there.
          reschedulePings: false,
          connectTimeout: ANSWER_MS,
          reconnectPeriod: 0,
          queueQoSZero: false,
          // The cache is 65,536 buffers.
          writeCache: false,
        });
        return converse({ client, waiting: new Set() }, socket, options, onUp);
      });
    }, options.note);
    return new Broker(link);
  }

  get isUp(): boolean {
    return this.link.isUp;
  }

  /** Settles when the message has left. Rejects while there is no connection. */
  publish(topic: string, payload: string | Buffer): Promise<void> {
    return this.link.use(
      ({ client, waiting }) =>
        new Promise((resolve, reject) => {
          waiting.add(reject);
          client.publish(topic, payload, (error) => {
            waiting.delete(reject);
            if (error) reject(error);
            else resolve();
          });
        }),
    );
  }

  close(): Promise<void> {
    return this.link.close();
  }
}

async function converse(
  session: Session,
  socket: Socket,
  { subscribe = [], onMessage }: BrokerOptions,
  onUp: (session: Session) => void,
): Promise<void> {
  const { client, waiting } = session;
  let unparsedBytes = 0;
  try {
    await new Promise((resolve, reject) => {
      socket.on("error", reject).on("close", resolve);
      socket.on("data", ({ length }) => {
        unparsedBytes += length;
        if (unparsedBytes > MAX_PACKET_BYTES) reject(new Error("a message is larger than 4 MB"));
      });
      client.on("error", reject);
      client.on("packetreceive", () => {
        unparsedBytes = 0;
      });
      client.on("message", (topic, payload, { retain }) => onMessage?.(topic, payload, retain));
      client.on("connect", () => {
        if (subscribe.length === 0) return onUp(session);
        client.subscribe(subscribe, (error, granted) => {
          if (!error && granted?.every(({ qos }) => qos !== REFUSED)) onUp(session);
          else reject(new Error("the broker refuses the subscription"));
        });
      });
    });
  } finally {
    client.end(true);
    for (const reject of waiting) reject(new Error("not connected"));
  }
}

/** `?credentials=UPSTREAM` reads UPSTREAM_USERNAME and UPSTREAM_PASSWORD, for a second broker. */
function credentials({ name, parameters }: Endpoint): { username?: string; password?: string } {
  const prefix = parameters.get("credentials") ?? "DECITRACK_MQTT";
  const username = process.env[`${prefix}_USERNAME`] || undefined;
  const password = process.env[`${prefix}_PASSWORD`] || undefined;
  if (username === undefined && (password !== undefined || parameters.has("credentials"))) {
    throw new InputError(`${name}: ${prefix}_USERNAME is not set`);
  }
  return { username, password };
}

async function dialler(endpoint: Endpoint): Promise<() => Socket> {
  const { scheme, host, port } = endpoint;
  if (scheme !== "mqtts") return () => connect({ host, port: port ?? 1883 });
  const tls = await import("node:tls");
  const [ca, cert, key] = await Promise.all(["ca", "cert", "key"].map((id) => pem(endpoint, id)));
  if ((cert === undefined) !== (key === undefined)) {
    throw new InputError(`${endpoint.name}: cert and key: expected both, found one`);
  }
  let secureContext: SecureContext;
  try {
    secureContext = tls.createSecureContext({ ca, cert, key });
  } catch (error) {
    throw new InputError(`${endpoint.name}: cert and key: ${(error as Error).message}`);
  }
  const servername = isIP(host) ? undefined : host;
  return () => tls.connect({ host, port: port ?? 8883, servername, secureContext });
}

/** The file that a parameter names, or failing that the environment: DECITRACK_MQTT_CA. */
async function pem({ name, parameters }: Endpoint, id: string): Promise<Buffer | undefined> {
  const path = parameters.get(id) ?? process.env[`DECITRACK_MQTT_${id.toUpperCase()}`];
  if (!path) return undefined;
  const bytes = await readFile(path).catch((error) => {
    throw new InputError(`${name}: ${id}: ${path}: ${systemReason(error)}`);
  });
  if (bytes.includes("-----BEGIN ")) return bytes;
  throw new InputError(`${name}: ${id}: ${path}: expected a file in PEM format`);
}

import type { Track } from "../model/track.js";
import { InputError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";

const PLACEHOLDER = /\{([^}]*)\}/g;
const FIELDS = ["track", "identity", "class", "name"] as const;
type Field = (typeof FIELDS)[number];

/** Text as one level of a topic: percent-encoded, so that it is no wildcard and adds no level. */
export const topicLevel = (text: string): string =>
  text.replace(/[^\w.-]+/g, (run) =>
    Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );

/** What follows the host in an MQTT URL. */
export function topicOf({ name, scheme, path }: Endpoint): string {
  if (path.length > 1 && !/\p{Cc}/u.test(path)) return path.slice(1);
  throw new InputError(`${name}: expected a topic, as in ${scheme}://HOST/decitrack/tracks`);
}

export function checkFilter(name: string, filter: string): void {
  const isSound = (level: string, index: number, { length }: string[]): boolean =>
    level === "+" || (level === "#" && index === length - 1) || !/[+#]/.test(level);
  if (filter.split("/").every(isSound)) return;
  throw new InputError(`${name}: + stands for a whole level of a topic, and # for the last ones`);
}

/** Each track's topic, by a URL such as `mqtt://host/tracks/{class}/{identity}`. */
export function topicsOf(endpoint: Endpoint): { varies: boolean; of(track?: Track): string } {
  const template = topicOf(endpoint);
  if (/[+#]/.test(template)) {
    throw new InputError(`${endpoint.name}: a topic to publish on cannot hold + or #`);
  }
  const fields = Array.from(template.matchAll(PLACEHOLDER), ([, field]) => field as Field);
  const unknown = fields.find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) {
    const known = FIELDS.map((field) => `{${field}}`).join(", ");
    throw new InputError(`${endpoint.name}: expected one of ${known}, found {${unknown}}`);
  }
  return {
    varies: fields.length > 0,
    of: (track) =>
      template.replace(PLACEHOLDER, (_, field: Field) => topicLevel(String(track?.[field] ?? "-"))),
  };
}

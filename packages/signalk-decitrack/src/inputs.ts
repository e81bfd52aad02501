// What the tracker is given of the server's data.
import type { Link } from "./link.js";
import { senderOf } from "./own-mmsi.js";
import {
  type Accepted,
  type Delta,
  forget,
  POSITION,
  type Server,
  SOURCE,
  send,
  type Value,
} from "./server.js";

const TARGETS = ["vessels", "aircraft", "sar", "atons", "targets"];
/** What a vessel seldom sends, and the server remembers. */
const SELDOM_SENT = [
  "virtual",
  "design.aisShipType",
  "design.length",
  "design.beam",
  "sensors.ais.fromBow",
  "sensors.ais.fromCenter",
  "communication.callsignVhf",
  "navigation.destination.commonName",
  "navigation.magneticVariation",
];
/** A boat's bus carries far more than the tracker could use. */
const USED_PATHS = [
  /^(|sensors\.ais\.class)$/,
  /^navigation\.(position|state|speedOverGround|courseOverGround\w+|heading\w+)$/,
  /^radars\.[^.]+\.targets\.[^.]+$/,
];
/** The server makes no deltas of a radar's sentences, and does not say whose VDO is. */
const USED_SENTENCE = /[$!]\w\w(TTM|TLL|OSD|VDO),/;
const RADAR_VESSEL = /^vessels\.(?!urn:mrn:imo:mmsi:)/;
/** How long own position counts as known, and how long the tracker still places radar targets by it. */
const POSITION_LIFE_MS = 30_000;
const RECKONING_LIFE_MS = 60_000;

interface Known {
  mmsi?: unknown;
  name?: unknown;
  communication?: { callsignVhf?: unknown };
}

interface Update {
  context: string;
  timestamp?: string;
  values: Value[];
}

export class Inputs {
  private readonly gathered: Update[] = [];
  private ownPositionMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly server: Server,
    private readonly takesRadarVessels: boolean,
  ) {}

  get hasOwnPosition(): boolean {
    return performance.now() - this.ownPositionMs < POSITION_LIFE_MS;
  }

  /** Names own ship, and repeats what is seldom sent. A position would pass for a new one. */
  greet(link: Link): void {
    this.ownPositionMs = Number.NEGATIVE_INFINITY;
    link.write(JSON.stringify({ self: this.server.selfContext }));
    for (const group of TARGETS) {
      const members = (this.server.getPath(group) ?? {}) as Record<string, Known>;
      for (const [id, member] of Object.entries(members)) {
        const { mmsi, name, communication } = member;
        const values = [
          { path: "", value: { mmsi, name, communication } },
          ...SELDOM_SENT.map((path) => ({ path, value: valueAt(member, path) })),
        ].filter(({ value }) => value !== undefined);
        link.write(JSON.stringify({ context: `${group}.${id}`, updates: [{ values }] }));
      }
    }
  }

  /** Takes a value from the source that the owner ranks first, of those that are speaking. */
  offerValue({ context, $source, timestamp, isMeta, path, value }: Accepted, link: Link): void {
    if (isMeta || $source === SOURCE || !isUsed(path)) return;
    if (!TARGETS.includes(context.split(".")[0]) || this.isRadarVessel(context)) return;
    if (context === this.server.selfContext && path === POSITION && isPosition(value)) {
      this.ownPositionMs = performance.now();
    }
    // The bus takes a delta apart, and a position should reach the tracker with its velocity.
    const last = this.gathered.at(-1);
    if (last === undefined) queueMicrotask(() => this.flush(link));
    if (last?.context === context && last.timestamp === timestamp)
      last.values.push({ path, value });
    else this.gathered.push({ context, timestamp, values: [{ path, value }] });
  }

  /** Says whether the tracker now stands for the delta's vessel, which the server is not to show. */
  takeRadarVessel({ context = "", updates }: Delta, link: Link): boolean {
    if (!this.takesRadarVessels || !this.isRadarVessel(context)) return false;
    const theirs = updates.filter(({ $source }) => $source !== SOURCE);
    const used = theirs.flatMap(({ timestamp, values = [] }) => {
      const wanted = values.filter(({ path }) => isUsed(path));
      return wanted.length > 0 ? [{ timestamp, values: wanted }] : [];
    });
    if (used.length === 0 || !link.write(JSON.stringify({ context, updates: used }))) return false;
    if (isPosition(this.server.getPath(`${context}.${POSITION}.value`))) {
      // The server has shown it while the tracker was starting.
      send(this.server, context, [{ path: POSITION, value: null }]);
      forget(this.server, context);
    }
    return true;
  }

  offerSentence(sentence: string, links: { sentences: Link; deltas: Link }): void {
    const type = USED_SENTENCE.exec(sentence)?.[1];
    const isPlaced = performance.now() - this.ownPositionMs < RECKONING_LIFE_MS;
    if (type === "VDO" && this.hasOwnPosition) {
      // The transponder's own GPS must not compete with the one that the server has chosen.
      const mmsi = senderOf(sentence);
      const values = [{ path: "", value: { mmsi } }];
      if (mmsi) links.deltas.write(JSON.stringify({ updates: [{ values }] }));
    } else if (type !== undefined && (type !== "TTM" || isPlaced)) {
      // With no position of own ship, the tracker would take TTM for that of a radar ashore.
      links.sentences.write(sentence);
    }
  }

  private isRadarVessel(context: string): boolean {
    return context !== this.server.selfContext && RADAR_VESSEL.test(context);
  }

  private flush(link: Link): void {
    for (const { context, ...update } of this.gathered.splice(0)) {
      try {
        link.write(JSON.stringify({ context, updates: [update] }));
      } catch (error) {
        // Another plug-in's value may be anything, and nothing above would catch this.
        this.server.debug(`a delta could not be read: ${(error as Error).message}`);
      }
    }
  }
}

const valueAt = (member: object, path: string): unknown =>
  [...path.split("."), "value"].reduce<unknown>(
    (part, key) => (part as Record<string, unknown> | undefined)?.[key],
    member,
  );

const isUsed = (path: string): boolean =>
  SELDOM_SENT.includes(path) || USED_PATHS.some((pattern) => pattern.test(path));

const isPosition = (value: unknown): boolean =>
  typeof (value as { latitude?: unknown } | null)?.latitude === "number";

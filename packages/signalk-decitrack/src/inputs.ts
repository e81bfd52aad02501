// What the tracker is given of the server's data.
import type { Link } from "./link.js";
import { type Delta, forget, POSITION, type Server, SOURCE, send } from "./server.js";

const TARGETS = ["vessels", "aircraft", "sar", "atons"];
/** A boat's bus carries far more than the tracker could use. */
const USED_PATH =
  /^(|virtual|design\.aisShipType|navigation\.(position|speed\w+|course\w+True|heading\w+|magneticVariation))$/;
/** The server makes no deltas of a radar's sentences, and does not say whose VDO is. */
const USED_SENTENCE = /[$!]\w\w(TTM|TLL|OSD|VDO),/;
const RADAR_VESSEL = /^vessels\.(?!urn:mrn:imo:mmsi:)/;
/** The tracker carries own position forward for this long. */
const POSITION_LIFE_MS = 30_000;

interface Known {
  mmsi?: unknown;
  name?: unknown;
  virtual?: { value: unknown };
  design?: { aisShipType?: { value: unknown } };
  navigation?: { magneticVariation?: { value: unknown } };
}

export class Inputs {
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
      for (const [id, { mmsi, name, virtual, design, navigation }] of Object.entries(members)) {
        const values = [
          { path: "", value: { mmsi, name } },
          { path: "virtual", value: virtual?.value },
          { path: "design.aisShipType", value: design?.aisShipType?.value },
          { path: "navigation.magneticVariation", value: navigation?.magneticVariation?.value },
        ].filter(({ value }) => value !== undefined);
        link.write(JSON.stringify({ context: `${group}.${id}`, updates: [{ values }] }));
      }
    }
  }

  /** Says whether the tracker now stands for the delta's vessel, which the server is not to show. */
  offerDelta({ context = "", updates }: Delta, link: Link): boolean {
    const isSelf = context === this.server.selfContext;
    const isRadarVessel = !isSelf && RADAR_VESSEL.test(context);
    if (isRadarVessel && !this.takesRadarVessels) return false;
    if (!TARGETS.includes(context.split(".")[0])) return false;
    const theirs = updates.filter(({ $source }) => $source !== SOURCE);
    const used = theirs.flatMap(({ timestamp, values = [] }) => {
      const wanted = values.filter(({ path }) => USED_PATH.test(path));
      return wanted.length > 0 ? [{ timestamp, values: wanted }] : [];
    });
    if (used.length === 0 || !link.write(JSON.stringify({ context, updates: used }))) return false;
    const isPlaced = used.some(({ values }) =>
      values.some(({ path, value }) => path === POSITION && isPosition(value)),
    );
    if (isSelf && isPlaced) this.ownPositionMs = performance.now();
    if (isRadarVessel && isPosition(this.server.getPath(`${context}.${POSITION}.value`))) {
      // The server has shown it while the tracker was starting.
      send(this.server, context, [{ path: POSITION, value: null }]);
      forget(this.server, context);
    }
    return isRadarVessel;
  }

  offerSentence(sentence: string, link: Link): void {
    const type = USED_SENTENCE.exec(sentence)?.[1];
    // With no position of own ship, the tracker would take TTM for that of a radar ashore.
    if (type !== undefined && (type !== "TTM" || this.hasOwnPosition)) link.write(sentence);
  }
}

const isPosition = (value: unknown): boolean =>
  typeof (value as { latitude?: unknown } | null)?.latitude === "number";

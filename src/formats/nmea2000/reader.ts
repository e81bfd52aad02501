import { InputError } from "../../model/errors.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { AIS } from "../feeds.js";
import { type InputReport, timeOfReceipt } from "../input.js";
import { classOfShip } from "../nmea/ais-messages.js";
import { MAX_IDENTITIES, Recent } from "../recent.js";
import { rejectRow } from "../reports/values.js";
import { Lines } from "../text/lines.js";
import { BusClock, timeOfFix } from "./clock.js";
import { FastPackets } from "./fast-packets.js";
import { parseFrame } from "./frames.js";
import { decodeMessage, framingOf, type Message } from "./messages.js";
import { Navigation } from "./navigation.js";

/** The longest message has 1,785 bytes, and each takes three characters. */
const MAX_LINE_BYTES = 8192;
/** How many messages at the start of a log may wait for the first that gives the date. */
const MAX_UNDATED = 2000;

interface Heard {
  message: Message;
  stamp: number | undefined;
  line: number;
}

export const createDecoder: CreateDecoder = (events, options) => new BusDecoder(events, options);

class BusDecoder implements Decoder {
  private readonly lines: Lines;
  private readonly packets: FastPackets;
  private readonly clock = new BusClock();
  private readonly navigation: Navigation | undefined;
  private readonly vessels = new Recent<number, { name?: string; class?: string }>(MAX_IDENTITIES);
  private undated: Heard[] | undefined;
  private isDescribed = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { ownShip, live, encoding } = options;
    if (live) ownShip?.goLive();
    this.navigation = ownShip && new Navigation(ownShip);
    this.undated = live ? undefined : [];
    const problem = (message: string, line: number): void => events.problem(message, "line", line);
    this.packets = new FastPackets((line) => problem("a frame of this message is missing", line));
    this.lines = new Lines(
      { line: (text, line) => this.line(text, line), problem },
      { encoding, maxLineBytes: MAX_LINE_BYTES },
    );
  }

  push(chunk: Buffer): void {
    this.lines.push(chunk);
  }

  end(): void {
    this.lines.end();
    this.release();
    this.packets.end();
  }

  private line(text: string, line: number): void {
    if (/^[\s,]*(#|$)/.test(text)) return;
    try {
      const heard = this.hear(text, line);
      if (heard === undefined) return;
      if (this.undated === undefined) this.read(heard);
      else if (this.undated.push(heard) >= MAX_UNDATED || this.clock.isDated) this.release();
    } catch (error) {
      rejectRow(this.events, error, line);
    }
  }

  private hear(text: string, line: number): Heard | undefined {
    const frame = parseFrame(text);
    const framing = framingOf(frame.pgn);
    if (framing === undefined) return undefined;
    const data = framing === "fast" ? this.packets.add(frame, line) : frame.data;
    if (data === undefined) return undefined;
    const message = decodeMessage(frame.pgn, data);
    const stamp = this.options.live ? undefined : this.clock.parse(frame.stamp);
    if (message.time !== undefined) this.clock.set(message.time, frame.source, stamp);
    return { message, stamp, line };
  }

  private release(): void {
    const { undated = [] } = this;
    this.undated = undefined;
    for (const heard of undated) {
      try {
        this.read(heard);
      } catch (error) {
        rejectRow(this.events, error, heard.line);
      }
    }
  }

  private read({ message, stamp, line }: Heard): void {
    const { live } = this.options;
    const now = live ? timeOfReceipt(this.events.receivedMs) : this.clock.timeOf(stamp);
    const t = live || now === undefined ? now : timeOfFix(now, message.second);
    if (t !== undefined && (message.kind === "navigation" || message.isOwn))
      this.navigation?.read(message, t);
    const report = this.reportOf(message);
    if (report === undefined) return;
    if (t === undefined)
      throw new InputError("nothing in the log gives a time; candump -l records one");
    if (!live) report.t = t;
    if (!this.isDescribed) this.events.sensor("ais", AIS, "marine");
    this.isDescribed = true;
    this.events.report(report, "line", line);
  }

  private reportOf(message: Message): InputReport | undefined {
    const { kind, mmsi, lat, lon, alt, speed, course, shipType } = message;
    if (kind === "navigation") return undefined;
    if (message.isVirtual) {
      this.events.noteOnce("virtual", "virtual aids to navigation are no targets, and are skipped");
      return undefined;
    }
    const vessel = (mmsi && this.vessels.get(mmsi)) || {};
    vessel.name = message.name ?? vessel.name;
    vessel.class = shipType === undefined ? (message.class ?? vessel.class) : classOfShip(shipType);
    if (mmsi !== undefined) this.vessels.set(mmsi, vessel);
    if (kind === "ais-static") return undefined;
    if (lat === undefined) throw new InputError("AIS: the position is not available");
    return { sensor: "ais", identity: mmsi?.toString(), lat, lon, alt, speed, course, ...vessel };
  }
}

import { InputError } from "../../util/errors.js";
import { AisFeed } from "../ais-feed.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { timeOfReceipt } from "../input.js";
import { rejectRow } from "../reports/values.js";
import { Lines } from "../text/lines.js";
import { BusClock, timeOfFix } from "./clock.js";
import { FastPackets } from "./fast-packets.js";
import { parseFrame } from "./frames.js";
import { decodeMessage, framingOf, type Message } from "./messages.js";
import { readNavigation } from "./navigation.js";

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
  private readonly ais: AisFeed;
  private undated: Heard[] | undefined;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { ownShip, live, encoding } = options;
    if (live) ownShip?.goLive();
    this.ais = new AisFeed(events, options);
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
    this.events.skip(`PGN ${frame.pgn}`);
    const framing = framingOf(frame.pgn);
    if (framing === undefined) return undefined;
    const { live } = this.options;
    const stamp = live ? undefined : this.clock.parse(frame.stamp);
    const t = live ? timeOfReceipt(this.events.receivedMs) : stamp;
    const data = framing === "fast" ? this.packets.add(frame, t, line) : frame.data;
    if (data === undefined) return undefined;
    const message = decodeMessage(frame.pgn, data);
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
    const { live, ownShip } = this.options;
    const now = live ? timeOfReceipt(this.events.receivedMs) : this.clock.timeOf(stamp);
    if (message.kind === "navigation") {
      if (ownShip && now !== undefined) readNavigation(message, now, ownShip);
    } else if (message.isVirtual) {
      this.events.noteOnce("virtual", "virtual aids to navigation are no targets, and are skipped");
    } else this.readAis(message, now, line);
  }

  private readAis(message: Message, now: number | undefined, line: number): void {
    const position = this.ais.read({ ...message, isPosition: message.kind === "ais-position" });
    if (position === undefined) return;
    if (now === undefined)
      throw new InputError("nothing in the log gives a time; candump -l records one");
    const t = this.options.live ? now : timeOfFix(now, message.second);
    this.events.report(
      this.ais.report(position, now, () => t),
      "line",
      line,
    );
  }
}

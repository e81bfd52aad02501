import { InputError } from "../util/errors.js";
import type { DecodeOptions, Decoder, Events } from "./decoder.js";
import { checkFormat, FORMATS, INPUT_FORMATS, type Sample } from "./readers.js";
import { strangerIn } from "./strangers.js";
import { sampleText } from "./text/encoding.js";

/** A format that this much does not show is not known. */
const MAX_HEAD_BYTES = 32768;
const MAX_HEAD_LINES = 200;
const NEWLINE = Buffer.from("\n");

const formatOf = (sample: Sample): string | undefined =>
  INPUT_FORMATS.find((name) => FORMATS[name].recognise(sample));

/** Decodes one stream of bytes, in the format that is named or that its start shows. */
export class StreamDecoder {
  private head = Buffer.alloc(0);
  private decoder: Decoder | undefined;
  private format: string | undefined;
  private hasLineEnds = false;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  async push(chunk: Buffer): Promise<void> {
    if (this.decoder !== undefined) return this.decoder.push(chunk);
    this.head = Buffer.concat([this.head, chunk]);
    this.decoder = await this.create(this.head, false);
    this.decoder?.push(this.head);
  }

  /** Takes bytes that came as one message, as over UDP or MQTT. */
  async datagram(bytes: Buffer, isWhole = false): Promise<void> {
    if (bytes.length === 0) return;
    // Some senders leave off the line end, and some gateways cut lines wherever their buffer fills.
    const isOpen = ![10, 13].includes(bytes[bytes.length - 1]);
    this.hasLineEnds ||= bytes.includes(10);
    const endsLine =
      isWhole ||
      !this.hasLineEnds ||
      /(\*\w\w|\})$/.test(bytes.toString("latin1", bytes.length - 3));
    const text = isOpen && endsLine ? Buffer.concat([bytes, NEWLINE]) : bytes;
    // A row alone could pass for another format, and its header has shown this one.
    if (isWhole && !this.events.hasReports && this.format !== "csv") this.reconsider(text);
    if (this.decoder === undefined) {
      const earlier = this.head;
      this.head = Buffer.concat([earlier, text]);
      const isAsterix = FORMATS.asterix.recognise({ bytes, text: "", options: this.options });
      this.decoder = await this.create(isAsterix ? bytes : this.head, false);
      if (this.decoder?.datagram === undefined) this.decoder?.push(earlier);
    }
    if (this.decoder?.datagram) this.decoder.datagram(bytes);
    else this.decoder?.push(text);
  }

  async end(): Promise<void> {
    if (this.decoder === undefined && this.head.length > 0) {
      this.decoder = await this.create(this.head, true);
      this.decoder?.push(this.head);
    }
    this.decoder?.end();
  }

  /** A server's first answers may be too empty to show their format, so a later one overrules them. */
  private reconsider(bytes: Buffer): void {
    const shown = formatOf({ bytes, text: sampleText(bytes), options: this.options });
    if (shown === undefined || shown === this.format || this.options.format !== undefined) return;
    this.decoder = undefined;
    this.head = Buffer.alloc(0);
  }

  private async create(head: Buffer, isAll: boolean): Promise<Decoder | undefined> {
    const name = this.options.format ?? this.recognise(head, isAll);
    if (name === undefined) return undefined;
    this.format = name;
    return (await FORMATS[checkFormat(name)].load()).createDecoder(this.events, this.options);
  }

  private recognise(bytes: Buffer, isAll: boolean): string | undefined {
    const all = sampleText(bytes);
    const lineEnd = Math.max(all.lastIndexOf("\n"), all.lastIndexOf("\r"));
    const sample = { bytes, text: isAll ? all : all.slice(0, lineEnd + 1), options: this.options };
    const stranger = strangerIn(bytes, all);
    const name = formatOf(sample);
    if (name !== undefined && !(stranger && all.includes("\0"))) return name;
    const hasMore = bytes.length < MAX_HEAD_BYTES && all.split("\n").length < MAX_HEAD_LINES;
    if (!isAll && hasMore) return undefined;
    if (stranger) throw new InputError(`${this.events.source}: this is ${stranger}`);
    // The CSV reader can say what a table lacks.
    if (!all.includes("\0")) return "csv";
    throw new InputError(
      `${this.events.source}: not in a known format (${INPUT_FORMATS.join(", ")}); --format names one`,
    );
  }
}

// The tracks of GPX 1.0 and 1.1.
import { SaxesParser } from "saxes";
import { InputError } from "../../util/errors.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { checkEncoding, transcoder, wideEncoding } from "../text/encoding.js";
import { Tracks } from "./tracks.js";

/** What the parser may hold: the characters between two tags, and the elements that are open. */
const MAX_TEXT = 1 << 20;
const MAX_DEPTH = 64;
/** Enough for the XML declaration, which names the encoding. */
const HEAD_BYTES = 128;

export const createDecoder: CreateDecoder = (events, options) => new GpxDecoder(events, options);

class GpxDecoder implements Decoder {
  private readonly parser = new SaxesParser();
  /** The names of the open elements, without their prefixes. */
  private readonly path: string[] = [];
  private head = Buffer.alloc(0);
  private transcode: ((chunk: Buffer) => Buffer) | undefined;
  private text = "";
  private sinceTag = 0;
  private faultyLine = 0;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    const { parser, path } = this;
    const tracks = new Tracks(events);
    parser.on("opentag", ({ name, attributes }) => {
      if (path.push(name.replace(/^.*:/, "")) > MAX_DEPTH)
        this.refuse(`elements are nested more than ${MAX_DEPTH} deep`);
      this.text = "";
      this.sinceTag = 0;
      tracks.open(path[path.length - 1], attributes, parser.line);
    });
    parser.on("closetag", () => {
      tracks.close(path.pop() ?? "", path.at(-1), this.text.trim());
      this.text = "";
      this.sinceTag = 0;
    });
    for (const event of ["text", "cdata"] as const) {
      parser.on(event, (text) => {
        this.text += text;
      });
    }
    parser.on("error", ({ message }) => this.fault(message));
  }

  push(chunk: Buffer): void {
    if (this.transcode !== undefined) this.write(this.transcode(chunk));
    else {
      this.head = Buffer.concat([this.head, chunk]);
      if (this.head.length >= HEAD_BYTES) this.begin();
    }
  }

  end(): void {
    if (this.transcode === undefined) this.begin();
    if (this.path.length > 0) this.fault(`the file ends inside <${this.path.at(-1)}>`);
  }

  private begin(): void {
    const declared = /<\?xml[^>]*encoding\s*=\s*["']((?:iso|windows)[\w-]+)/i.exec(`${this.head}`);
    const encoding = wideEncoding(this.head) ?? this.options.encoding ?? declared?.[1] ?? "utf-8";
    this.transcode = transcoder(checkEncoding(encoding));
    this.write(this.transcode(this.head));
  }

  private write(bytes: Buffer): void {
    const text = bytes.toString();
    this.sinceTag += text.length;
    this.parser.write(text);
    if (this.sinceTag > MAX_TEXT) this.refuse(`more than ${MAX_TEXT} characters hold no tag`);
  }

  /** One slip sets off several errors. */
  private fault(message: string): void {
    const { line } = this.parser;
    if (line === this.faultyLine) return;
    this.faultyLine = line;
    const cause = message.replace(/^\d+:\d+: /, "").replace(/\p{Cc}/gu, " ");
    this.events.problem(`XML: ${cause.slice(0, 100)}`, "line", line);
  }

  private refuse(cause: string): never {
    throw new InputError(`${this.events.source}, line ${this.parser.line}: ${cause}`);
  }
}

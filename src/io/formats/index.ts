import { InputError } from "../../model/errors.js";
import type { CreateDecoder, DecodeOptions, Decoder, Events } from "../decoder.js";
import { sampleText } from "../text/encoding.js";

interface Format {
  /** Whether a stream that starts so is in this format. `text` holds its whole lines. */
  recognise(head: Buffer, text: string): boolean;
  load(): Promise<{ createDecoder: CreateDecoder }>;
}

/** Tried in this order. */
const FORMATS: Record<string, Format> = {
  ndjson: {
    recognise: (_, text) => /^\s*(\[\s*)?\{/.test(text) || /^\{".*\}\s*$/m.test(text),
    load: () => import("./ndjson.js"),
  },
  csv: {
    recognise: (_, text) => /^[^\0]*[a-z][^\0]*$/i.test(text.slice(0, 1024)),
    load: () => import("./csv.js"),
  },
};

export const INPUT_FORMATS = Object.keys(FORMATS);
const MAX_HEAD_BYTES = 65536;

/** Files that people mistake for recordings, by their first bytes. */
const STRANGERS: [RegExp, string][] = [
  [/^(504b0304|d0cf11e0)/, "a spreadsheet or a zip archive; save or unpack it as CSV"],
  [/^(425a68|fd377a58|28b52ffd)/, "compression other than gzip; unpack it first"],
];

/** Decodes one stream of bytes, in the format that is named or that its start shows. */
export class StreamDecoder {
  private head = Buffer.alloc(0);
  private decoder: Decoder | undefined;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  async push(chunk: Buffer): Promise<void> {
    if (this.decoder !== undefined) return this.decoder.push(chunk);
    this.head = Buffer.concat([this.head, chunk]);
    await this.begin(this.head.length >= MAX_HEAD_BYTES);
  }

  async end(): Promise<void> {
    if (this.decoder === undefined && this.head.length > 0) await this.begin(true);
    this.decoder?.end();
  }

  private async begin(isLastChance: boolean): Promise<void> {
    const name = this.options.format ?? this.recognise(isLastChance);
    if (name === undefined) return;
    if (!INPUT_FORMATS.includes(name)) {
      throw new InputError(`format: expected ${INPUT_FORMATS.join(", ")}, found "${name}"`);
    }
    this.decoder = (await FORMATS[name].load()).createDecoder(this.events, this.options);
    this.decoder.push(this.head);
    this.head = Buffer.alloc(0);
  }

  private recognise(isLastChance: boolean): string | undefined {
    const { head } = this;
    const stranger = STRANGERS.find(([magic]) => magic.test(head.toString("hex", 0, 4)));
    if (stranger) throw new InputError(`${this.events.source}: this is ${stranger[1]}`);
    const all = sampleText(head);
    const wholeLines = all.slice(0, Math.max(all.lastIndexOf("\n"), all.lastIndexOf("\r")) + 1);
    const text = isLastChance ? all : wholeLines;
    const name = INPUT_FORMATS.find((each) => FORMATS[each].recognise(head, text));
    if (name !== undefined || !isLastChance) return name;
    if (!all.includes("\0")) return "csv";
    throw new InputError(
      `${this.events.source}: not in a known format (${INPUT_FORMATS.join(", ")}); --format names one`,
    );
  }
}

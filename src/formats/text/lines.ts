import { DEFAULT_CODE_PAGE, decodeText, transcoder, wideEncoding } from "./encoding.js";

export const MAX_LINE_BYTES = 65536;
const LF = 10;
const CR = 13;
const NOTHING = Buffer.alloc(0);

export interface LineHandler {
  line(text: string, number: number): void;
  problem(message: string, number: number): void;
  note?(message: string): void;
}

export interface LineOptions {
  encoding?: string;
  maxLineBytes?: number;
}

/** Cuts bytes into numbered lines of text, whatever their encoding and line ends. */
export class Lines {
  private readonly maxLineBytes: number;
  private transcode: ((chunk: Buffer) => Buffer) | undefined;
  /** The first bytes, until there are enough to tell the encoding by. */
  private head: Buffer | undefined = NOTHING;
  private unfinished: Buffer[] = [];
  private unfinishedBytes = 0;
  private afterCr = false;
  private number = 0;
  private guessed = false;

  constructor(
    private readonly handler: LineHandler,
    private readonly options: LineOptions = {},
  ) {
    this.maxLineBytes = options.maxLineBytes ?? MAX_LINE_BYTES;
  }

  push(chunk: Buffer): void {
    if (this.head === undefined) {
      this.split(chunk);
      return;
    }
    this.head = Buffer.concat([this.head, chunk]);
    if (this.head.length >= 4) this.begin(this.head);
  }

  end(): void {
    if (this.head !== undefined) this.begin(this.head);
    if (this.unfinishedBytes > 0) this.finish(NOTHING);
  }

  private begin(head: Buffer): void {
    const encoding = wideEncoding(head) ?? this.options.encoding;
    this.transcode = encoding === undefined ? undefined : transcoder(encoding);
    this.head = undefined;
    this.split(head);
  }

  private split(chunk: Buffer): void {
    const bytes = this.transcode?.(chunk) ?? chunk;
    let start = 0;
    let allBits = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      allBits |= byte;
      if (byte > CR || (byte !== LF && byte !== CR)) continue;
      const endsCrLf = byte === LF && this.afterCr && at === start && this.unfinishedBytes === 0;
      const isPlain = allBits < 0x80 && this.unfinishedBytes === 0;
      if (endsCrLf) {
        // The line went out at its CR, without waiting to see what followed.
      } else if (isPlain && at - start <= this.maxLineBytes) {
        this.handler.line(bytes.toString("latin1", start, at), ++this.number);
      } else {
        this.finish(bytes.subarray(start, at));
      }
      this.afterCr = byte === CR;
      start = at + 1;
      allBits = 0;
    }
    this.unfinishedBytes += bytes.length - start;
    if (start < bytes.length && this.unfinishedBytes <= this.maxLineBytes) {
      this.unfinished.push(Buffer.from(bytes.subarray(start)));
    }
  }

  private finish(last: Buffer): void {
    const parts = [...this.unfinished, last];
    const length = this.unfinishedBytes + last.length;
    this.unfinished = [];
    this.unfinishedBytes = 0;
    this.number++;
    if (length > this.maxLineBytes) {
      this.handler.problem(`the line is longer than ${this.maxLineBytes} bytes`, this.number);
      return;
    }
    const text = decodeText(Buffer.concat(parts), () => this.noteGuess());
    // Files joined end to end have a byte-order mark at each seam.
    this.handler.line(text.replace(/^\ufeff+/, ""), this.number);
  }

  private noteGuess(): void {
    if (this.guessed) return;
    this.guessed = true;
    this.handler.note?.(
      `line ${this.number} is not UTF-8 and is read as ${DEFAULT_CODE_PAGE}; --encoding names another`,
    );
  }
}

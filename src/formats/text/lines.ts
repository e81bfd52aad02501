import { DEFAULT_CODE_PAGE, decodeText, transcoder, wideEncoding } from "./encoding.js";

export const MAX_LINE_BYTES = 65536;
const LF = 10;
const CR = 13;
const NOTHING = Buffer.alloc(0);

export interface LineHandler {
  line(text: string, number: number): void;
  /** Takes a line that is over the limit piece by piece. Without this, such a line is a problem. */
  piece?(text: string, number: number, isLast: boolean): void;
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
  private isInPieces = false;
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
    const isOver = this.unfinishedBytes > this.maxLineBytes;
    if (start === bytes.length || (isOver && this.handler.piece === undefined)) return;
    this.unfinished.push(Buffer.from(bytes.subarray(start)));
    if (isOver) this.passPiece();
  }

  /** Keeps back the last character, which may be incomplete. */
  private passPiece(): void {
    const bytes = Buffer.concat(this.unfinished);
    let cut = bytes.length - 1;
    while (cut > bytes.length - 4 && bytes[cut] >> 6 === 0b10) cut--;
    this.unfinished = [bytes.subarray(cut)];
    this.unfinishedBytes = bytes.length - cut;
    this.isInPieces = true;
    this.handler.piece?.(this.decode(bytes.subarray(0, cut)), this.number + 1, false);
  }

  private finish(last: Buffer): void {
    const parts = [...this.unfinished, last];
    const length = this.unfinishedBytes + last.length;
    this.unfinished = [];
    this.unfinishedBytes = 0;
    this.number++;
    if (length <= this.maxLineBytes && !this.isInPieces) {
      this.handler.line(this.decode(Buffer.concat(parts)), this.number);
    } else if (this.handler.piece === undefined) {
      this.handler.problem(`the line is longer than ${this.maxLineBytes} bytes`, this.number);
    } else this.handler.piece(this.decode(Buffer.concat(parts)), this.number, true);
    this.isInPieces = false;
  }

  private decode(bytes: Buffer): string {
    // Files joined end to end have a byte-order mark at each seam.
    return decodeText(bytes, () => this.noteGuess()).replace(/^\ufeff+/, "");
  }

  private noteGuess(): void {
    if (this.guessed) return;
    this.guessed = true;
    this.handler.note?.(
      `line ${Math.max(this.number, 1)} is not UTF-8 and is read as ${DEFAULT_CODE_PAGE}; --encoding names another`,
    );
  }
}

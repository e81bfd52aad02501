import { Byte, isLineEnd, Reading } from "./byte-reader.js";
import { DEFAULT_CODE_PAGE, decodeText, transcoder, wideEncoding } from "./encoding.js";

export const MAX_LINE_BYTES = 65536;
const NOTHING = Buffer.alloc(0);

/** Takes the lines that it can straight from their bytes, and leaves the rest to be made text. */
export interface Shortcut {
  /** Returns the index of the line's end, which is sure to be there, or -1 to leave the line. */
  take(bytes: Buffer, start: number, number: number): number;
  /** Passes on what it has taken, since something else comes next. */
  flush(): void;
}

export interface LineHandler {
  /** Asked for after each line of text, and given the lines that follow. */
  shortcut?(): Shortcut | undefined;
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
    const lastEnd = Math.max(bytes.lastIndexOf(Byte.Lf), bytes.lastIndexOf(Byte.Cr));
    let shortcut = this.unfinishedBytes === 0 ? this.handler.shortcut?.() : undefined;
    let start = 0;
    while (start <= lastEnd) {
      // The line before went out at its CR, without waiting to see what followed.
      const endsCrLf = this.afterCr && bytes[start] === Byte.Lf && this.unfinishedBytes === 0;
      let end = endsCrLf
        ? start
        : (shortcut?.take(bytes, start, this.number + 1) ?? Reading.Failed);
      if (end < 0) {
        shortcut?.flush();
        end = this.passLine(bytes, start);
        shortcut = this.handler.shortcut?.();
      } else if (!endsCrLf) this.number++;
      this.afterCr = bytes[end] === Byte.Cr;
      start = end + 1;
    }
    shortcut?.flush();
    this.unfinishedBytes += bytes.length - start;
    const isOver = this.unfinishedBytes > this.maxLineBytes;
    if (start === bytes.length || (isOver && this.handler.piece === undefined)) return;
    this.unfinished.push(Buffer.from(bytes.subarray(start)));
    if (isOver) this.passPiece();
  }

  /** Returns the index of the line's end. */
  private passLine(bytes: Buffer, start: number): number {
    let end = start;
    let allBits = 0;
    for (let byte = bytes[end]; byte > Byte.Cr || !isLineEnd(byte); byte = bytes[++end])
      allBits |= byte;
    const isPlain = allBits <= Byte.LastAscii && this.unfinishedBytes === 0;
    if (isPlain && end - start <= this.maxLineBytes) {
      this.handler.line(bytes.toString("latin1", start, end), ++this.number);
    } else this.finish(bytes.subarray(start, end));
    return end;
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

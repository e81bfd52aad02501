import { Byte, isLineEnd, Reading } from "./byte-reader.js";
import { DEFAULT_CODE_PAGE, decodeText, transcoder, wideEncoding } from "./encoding.js";

export const MAX_LINE_BYTES = 65536;
const NOTHING = Buffer.alloc(0);

/** Takes the lines that it can straight from their bytes, and leaves the rest to be made text. */
export interface Shortcut {
  /**
   * Returns the index of the line's end, or -1 to leave the line. The bytes are whole lines, and
   * other bytes come in another object.
   */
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
    const start = lastEnd + 1;
    if (lastEnd >= 0) this.passLines(bytes.subarray(0, start));
    this.unfinishedBytes += bytes.length - start;
    const isOver = this.unfinishedBytes > this.maxLineBytes;
    if (start === bytes.length || (isOver && this.handler.piece === undefined)) return;
    this.unfinished.push(Buffer.from(bytes.subarray(start)));
    if (isOver) this.passPiece();
  }

  private passLines(bytes: Buffer): void {
    const first = this.unfinishedBytes > 0 ? this.passJoined(bytes) : 0;
    let shortcut = this.handler.shortcut?.();
    for (let start = first | 0; start < bytes.length; start++) {
      // The line before went out at its CR, without waiting to see what followed.
      if (bytes[start] === Byte.Lf && this.afterCr) {
        this.afterCr = false;
        continue;
      }
      let end = shortcut?.take(bytes, start, this.number + 1) ?? Reading.Failed;
      if (end >= 0) this.number++;
      else {
        shortcut?.flush();
        end = this.passLine(bytes, start);
        shortcut = this.handler.shortcut?.();
      }
      this.afterCr = bytes[end] === Byte.Cr;
      start = end;
    }
    shortcut?.flush();
  }

  /** Passes on the line that began in an earlier chunk, and returns where the next starts. */
  private passJoined(bytes: Buffer): number {
    const end = bytes.findIndex(isLineEnd);
    const isWhole = !this.isInPieces && this.unfinishedBytes <= this.maxLineBytes;
    const shortcut = isWhole ? this.handler.shortcut?.() : undefined;
    const joined = (): Buffer => Buffer.concat([...this.unfinished, bytes.subarray(0, end + 1)]);
    if (shortcut !== undefined && shortcut.take(joined(), 0, this.number + 1) >= 0) {
      this.unfinished = [];
      this.unfinishedBytes = 0;
      this.number++;
    } else this.finish(bytes.subarray(0, end));
    this.afterCr = bytes[end] === Byte.Cr;
    return end + 1;
  }

  /** Returns the index of the line's end. */
  private passLine(bytes: Buffer, start: number): number {
    let end = start | 0;
    let allBits = 0;
    for (let byte = bytes[end]; byte !== Byte.Lf && byte !== Byte.Cr; byte = bytes[++end])
      allBits |= byte;
    if (allBits <= Byte.LastAscii && end - start <= this.maxLineBytes) {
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

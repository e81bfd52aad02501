// Text crosses the loop inside records of doubles, so no table of names has to be kept or pruned.

export const TEXT_WORDS = 8;
const BYTES_PER_WORD = 6;
export const MAX_TEXT_BYTES = TEXT_WORDS * BYTES_PER_WORD;

const bytes = Buffer.alloc(MAX_TEXT_BYTES);

/** Writes as many whole characters as fit, and says whether that was all of them. */
export function packText(text: string, words: Float64Array, at: number): boolean {
  if (packAscii(text, words, at)) return true;
  const length = bytes.fill(0).write(text);
  for (let word = 0; word * BYTES_PER_WORD < length; word++) {
    words[at + word] = bytes.readUIntLE(word * BYTES_PER_WORD, BYTES_PER_WORD);
  }
  return length === Buffer.byteLength(text);
}

/** Most text is short ASCII, which needs no call to the encoder of UTF-8. False for any other. */
function packAscii(text: string, words: Float64Array, at: number): boolean {
  if (text.length > MAX_TEXT_BYTES) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x7f) return false;
  for (let start = 0, word = at; start < text.length; start += BYTES_PER_WORD, word++) {
    let value = 0;
    for (let i = Math.min(start + BYTES_PER_WORD, text.length) - 1; i >= start; i--) {
      value = value * 256 + text.charCodeAt(i);
    }
    words[word] = value;
  }
  return true;
}

export function unpackText(words: Float64Array, at: number): string | undefined {
  if (Number.isNaN(words[at])) return undefined;
  for (let word = 0; word < TEXT_WORDS; word++) {
    bytes.writeUIntLE(words[at + word] || 0, word * BYTES_PER_WORD, BYTES_PER_WORD);
  }
  const end = bytes.indexOf(0);
  return bytes.toString("utf8", 0, end < 0 ? MAX_TEXT_BYTES : end);
}

/** A 52-bit hash, which the loop compares in place of the text. Stored files depend on it. */
export function textKey(text: string): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high ^ unit ^ (high >>> 15), 0x2c1b3c6d);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

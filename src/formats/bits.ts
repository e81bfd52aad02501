// The six-bit alphabet that AIS names and Mode S call signs share, and fields that ignore bytes.

/** A whole number of up to 53 bits, the most significant first, from units of `width` bits. */
export function bitsAt(
  units: ArrayLike<number>,
  width: number,
  start: number,
  length: number,
): number {
  let value = 0;
  for (let bit = start, end = start + length; bit < end; ) {
    const left = width - (bit % width);
    const taken = Math.min(left, end - bit);
    const bits = (units[Math.floor(bit / width)] >> (left - taken)) & ((1 << taken) - 1);
    value = value * (1 << taken) + bits;
    bit += taken;
  }
  return value;
}

export const signed = (value: number, bits: number): number =>
  value >= 2 ** (bits - 1) ? value - 2 ** bits : value;

/** Text without its padding of spaces or "@". */
export function textAt(
  units: ArrayLike<number>,
  width: number,
  start: number,
  count: number,
): string {
  const codes = Array.from({ length: count }, (_, i) => bitsAt(units, width, start + 6 * i, 6));
  const text = String.fromCharCode(...codes.map((code) => (code < 32 ? code + 64 : code)));
  return text.split("@")[0].trim();
}

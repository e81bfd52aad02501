/** Its checked text, the start of its payload, and its checksum. A later part has no MMSI. */
const FIRST_PART = /!(\w\wVDO,\d,1,\d?,\w?,([0-W`-w]{7})[^*]*)\*([\dA-F]{2})/;

/** The MMSI in a VDO sentence, which is the 30 bits that follow the first 8. */
export function senderOf(sentence: string): number | undefined {
  const [, body, payload, checksum] = FIRST_PART.exec(sentence) ?? [];
  if (body === undefined) return undefined;
  if (Buffer.from(body).reduce((sum, byte) => sum ^ byte) !== Number.parseInt(checksum, 16)) {
    return undefined;
  }
  const bits = [...Buffer.from(payload)]
    .map((code) => (code - (code < 96 ? 48 : 56)).toString(2).padStart(6, "0"))
    .join("");
  return Number.parseInt(bits.slice(8, 38), 2);
}

declare module "lz4js" {
  /** Returns the index in `target` after what it wrote. */
  export function decompressBlock(
    source: Uint8Array,
    target: Uint8Array,
    start: number,
    length: number,
    at: number,
  ): number;
}

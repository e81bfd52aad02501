export const fromBase64 = (text: string): Blob =>
  new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]);

export const inflated = (bytes: Blob): Response =>
  new Response(bytes.stream().pipeThrough(new DecompressionStream("deflate-raw")));

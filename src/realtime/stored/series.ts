import { realpathSync } from "node:fs";
import { ChunkReader, ChunkType } from "./chunks.js";
import { pieceNumbers, piecePath } from "./pieces.js";
import { isRecording, RECORDING } from "./recorder.js";

interface Series {
  id: string;
  index: number;
}

function seriesOf(path: string): Series | undefined {
  const reader = new ChunkReader(path, RECORDING);
  try {
    const chunk = reader.next();
    return chunk?.type === ChunkType.Header ? chunk.json<{ series?: Series }>().series : undefined;
  } finally {
    reader.close();
  }
}

/** A recording, after those of its pieces that lead up to it with no cycle missing. */
export function piecesUpTo(path: string): string[] {
  const paths = [path];
  const last = seriesOf(path);
  if (last === undefined || last.index === 0) return paths;
  const real = realpathSync(path);
  for (const number of pieceNumbers(real).reverse()) {
    if (paths.length > last.index) break;
    const piece = piecePath(real, number);
    const series = isRecording(piece) ? seriesOf(piece) : undefined;
    if (series?.id === last.id && series.index === last.index - paths.length) paths.unshift(piece);
  }
  return paths;
}

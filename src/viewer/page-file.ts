import { readFile } from "node:fs/promises";
import type { ReportContents } from "./protocol.js";

/** The page is live where this element is left empty. */
const SLOT = '<script id="report" type="application/json">';

/** The whole page in one file, as the build leaves it. */
export const readPage = (): Promise<Buffer> => readFile(new URL("page.html", import.meta.url));

export const COAST_FILE = new URL("coast.bin", import.meta.url);

/** The page with a report in it, in pieces. */
export async function reportPage(contents: ReportContents): Promise<string[]> {
  const [before, after] = (await readPage()).toString().split(SLOT);
  // With no "<" in it, no name from a feed can end the element.
  return [before, SLOT, JSON.stringify(contents).replaceAll("<", "\\u003c"), after];
}

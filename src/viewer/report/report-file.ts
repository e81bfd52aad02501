import { outletFor } from "../../transports/file.js";
import { reportPage } from "../page-file.js";
import type { ReportContents } from "../protocol.js";

export interface ReportFile {
  write(contents: ReportContents): Promise<void>;
  close(): Promise<void>;
}

/** Opens the file at once, so that a bad path costs no run. */
export async function openReportFile(path: string): Promise<ReportFile> {
  const outlet = await outletFor(path);
  return {
    write: async (contents) => outlet.send(await reportPage(contents)),
    close: () => outlet.close(),
  };
}

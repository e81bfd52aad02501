import type { RotatingFile } from "../realtime/stored/rotating-file.js";
import { joined, type Message } from "./messages.js";
import type { Outlet } from "./transport.js";

interface Framing {
  readonly header?: Message;
  readonly separator?: string;
  readonly footer?: Message;
}

/**
 * Writes live output so that each piece is a whole document. It touches the file only once
 * `started` gives true, and a failure then costs single outputs, never the run.
 */
export function rotatingOutlet(
  file: RotatingFile,
  { header = "", separator, footer = "" }: Framing,
  started: Promise<boolean>,
): Outlet {
  let isOurs = false;
  let hasRows = false;

  const write: Outlet["send"] = async (messages) => {
    const isFooter = messages.length === 1 && messages[0] === footer;
    if (isOurs && hasRows && !isFooter && file.isDue(await file.size())) {
      await file.append(Buffer.from(footer));
      isOurs = false;
    }
    if (!isOurs) await file.rotate();
    isOurs = true;
    const isEmpty = (await file.size()) === 0;
    if (isEmpty) hasRows = false;
    const rows = !hasRows && messages[0] === separator ? messages.slice(1) : messages;
    await file.append(joined(isEmpty ? [header, ...rows] : rows));
    hasRows ||= rows.length > 0;
  };

  // If the header cannot be written, the first output tries again and says why.
  const begun = started.then(async (isStarted) => {
    if (isStarted) await write([]).catch(() => {});
    return isStarted;
  });
  return {
    async send(messages) {
      if (await begun) await write(messages);
    },
    async close() {
      await begun;
      file.release();
    },
  };
}

/** Text from a feed, made fit for a terminal: no control characters. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\ufffd");

/** A value as a message shows it. */
export const quote = (text: string): string =>
  `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;

// The part of a Signal K server that the plug-in uses.

/** The `$source` of the tracker's deltas. */
export const SOURCE = "decitrack";
export const POSITION = "navigation.position";

export interface Value {
  path: string;
  value: unknown;
}

export interface Delta {
  context?: string;
  updates: { $source?: string; timestamp?: string; values?: Value[] }[];
}

/** One value of a delta that the server has accepted. */
export interface Accepted extends Value {
  context: string;
  $source?: string;
  timestamp?: string;
  isMeta?: boolean;
}

export interface Server {
  readonly selfContext: string;
  /** This is no part of the server's promised interface, and may be absent. */
  readonly signalk?: { deleteContext?(context: string): void };
  /** The bus carries what is left after source priorities. `onValue` returns its own undoing. */
  readonly streambundle: { getBus(): { onValue(listener: (value: Accepted) => void): () => void } };
  getPath(path: string): unknown;
  handleMessage(pluginId: string, delta: Delta): void;
  /** The handler sees every source, whatever its priority. It goes when the plug-in stops. */
  registerDeltaInputHandler(handler: (delta: Delta, next: (delta: Delta) => void) => void): void;
  on(event: "nmea0183", listener: (sentence: string) => void): unknown;
  removeListener(event: "nmea0183", listener: (sentence: string) => void): unknown;
  getDataDirPath(): string;
  setPluginStatus(message: string): void;
  setPluginError(message: string): void;
  debug(message: string): void;
}

export function send(server: Server, context: string, values: Value[]): void {
  server.handleMessage(SOURCE, { context, updates: [{ $source: SOURCE, values }] });
}

/** No delta can delete a vessel, which would stay in the server's lists for an hour. */
export function forget(server: Server, context: string): void {
  server.signalk?.deleteContext?.(context);
}

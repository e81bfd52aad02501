import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

/** A report is timed by its receipt, so one that has waited long is worse than none. */
const MAX_BACKLOG_BYTES = 1 << 20;

/**
 * One connection with the tracker's process, on a loopback port that the system chooses. The
 * tracker calls as it starts, and notes when each line came, which it could not do with a pipe.
 */
export class Link {
  private readonly listener = createServer();
  private socket: Socket | undefined;

  constructor(onOpen: (socket: Socket) => void, onLost: () => void) {
    this.listener.once("connection", (socket) => {
      this.listener.close();
      this.socket = socket.setNoDelay();
      socket.on("error", onLost).on("close", onLost);
      onOpen(socket.resume());
    });
  }

  /** Resolves to the URL that the tracker is to call. */
  async listen(query: string): Promise<string> {
    await once(this.listener.listen(0, "127.0.0.1"), "listening");
    return `tcp://127.0.0.1:${(this.listener.address() as AddressInfo).port}?${query}`;
  }

  /** Says whether the line was taken. */
  write(line: string): boolean {
    const { socket } = this;
    if (!socket?.writable || socket.writableLength > MAX_BACKLOG_BYTES) return false;
    socket.write(`${line}\n`);
    return true;
  }

  close(): void {
    this.listener.close();
    this.socket?.destroy();
  }
}

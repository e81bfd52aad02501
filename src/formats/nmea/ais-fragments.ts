import { InputError } from "../../util/errors.js";
import type { Sentence } from "./sentence.js";

export const MAX_PENDING_MESSAGES = 256;

interface Pending {
  payload: string;
  parts: number;
  line: number;
}

/** Joins the sentences of AIS messages that take more than one, which may come interleaved. */
export class AisFragments {
  private readonly pending = new Map<string, Pending>();

  /** @param onLost Told the first line of a message whose other parts never came. */
  constructor(private readonly onLost: (line: number) => void) {}

  /** The whole payload, once this sentence completes it. */
  add({ fields, group }: Sentence, line: number): string | undefined {
    const [address, total, part, sequence, channel, payload] = fields;
    if (!/^[1-9],[1-9]$/.test(`${total},${part}`) || part > total || payload === undefined) {
      throw new InputError("AIS: expected a count of parts, a part's number and a payload");
    }
    if (total === "1") return payload;
    // Some receivers leave the channel off the later parts, so it is no part of the key.
    const key = `${address},${total},${sequence.slice(0, 4) || channel.slice(0, 1)},${group}`;
    if (part === "1") {
      this.abandon(key);
      if (this.pending.size >= MAX_PENDING_MESSAGES)
        this.abandon(this.pending.keys().next().value ?? "");
      this.pending.set(key, { payload, parts: 1, line });
      return undefined;
    }
    const message = this.pending.get(key);
    if (message?.parts !== Number(part) - 1) {
      throw new InputError("AIS: a part of a message came without the part before it");
    }
    message.payload += payload;
    if (++message.parts < Number(total)) return undefined;
    this.pending.delete(key);
    return message.payload;
  }

  end(): void {
    for (const key of this.pending.keys()) this.abandon(key);
  }

  private abandon(key: string): void {
    const message = this.pending.get(key);
    if (message !== undefined) this.onLost(message.line);
    this.pending.delete(key);
  }
}

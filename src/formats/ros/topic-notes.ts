import type { Advertised } from "../../transports/ros-types.js";
import { printable } from "../../util/quote.js";
import type { Events } from "../decoder.js";

const MAX_LISTED = 20;

function listOf(names: string[]): string {
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : "";
  return names.slice(0, MAX_LISTED).join(", ") + more;
}

/** Says once of each topic whether it is used. */
export class TopicNotes {
  private readonly met = new Set<string>();
  private readonly used: string[] = [];
  private readonly unused: string[] = [];

  constructor(private readonly events: Events) {}

  add({ topic, schemaName, encoding, schemaEncoding }: Advertised, isUsed: boolean): void {
    if (this.met.has(topic)) return;
    this.met.add(topic);
    const type = schemaName.split("/").at(-1);
    const form = encoding !== "cdr" ? encoding : schemaEncoding !== "ros2msg" && schemaEncoding;
    (isUsed ? this.used : this.unused).push(`${topic} (${type}${form ? ` in ${form}` : ""})`);
  }

  tell(): void {
    const { used, unused } = this;
    if (used.length + unused.length === 0) return;
    const parts = [
      ...(used.length > 0 ? [`using ${listOf(used.splice(0))}`] : []),
      ...(unused.length > 0 ? [`not using ${listOf(unused.splice(0))}`] : []),
    ];
    this.events.note(printable(`${parts.join("; ")} (--topic chooses among sensors)`));
  }
}

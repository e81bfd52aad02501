import { Recent } from "../../util/recent.js";

/** Some 100 s of 99 targets, each sent as TTM and TLL once a second. */
const MAX_REMEMBERED = 20000;

/** A multiplexer may change the talker, the padding of numbers and the empty fields at the end. */
const keyOf = ([address, ...fields]: string[]): string =>
  [address.slice(2), ...fields.map((field) => (/^-?[\d.]+$/.test(field) ? Number(field) : field))]
    .join()
    .replace(/,+$/, "");

/** The sentences that a run has sent. Taken for a radar's, they would keep their own tracks alive. */
export class Echoes {
  private readonly sent = new Recent<string, true>(MAX_REMEMBERED);

  expect(sentence: string): void {
    this.sent.set(keyOf(sentence.slice(1, sentence.indexOf("*")).split(",")), true);
  }

  has(fields: string[]): boolean {
    return this.sent.get(keyOf(fields)) ?? false;
  }
}

import { InputError } from "../../model/errors.js";
import { quote } from "../../model/quote.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { type Column, checkUnits, describeColumns, findColumns } from "../reports/columns.js";
import { Extras, settleRow } from "../reports/extras.js";
import { Times } from "../reports/times.js";
import {
  type Draft,
  describeTransponders,
  hasPlace,
  rejectRow,
  Values,
} from "../reports/values.js";
import { Numbers } from "../table/numbers.js";
import { JsonObjects, notAnObject, type ObjectHandler } from "../text/json-objects.js";
import { Lines } from "../text/lines.js";

/** Sets of keys whose reading is remembered. Any beyond these are worked out line by line. */
const MAX_LAYOUTS = 256;

export const createDecoder: CreateDecoder = (events, options) => {
  const objects = new JsonObjects(new ReportObjects(events, options));
  const lines = new Lines(objects, options);
  return {
    push: (chunk) => lines.push(chunk),
    end() {
      lines.end();
      objects.end();
    },
  };
};

class ReportObjects implements ObjectHandler {
  private readonly layouts = new Map<string, Column[]>();
  private readonly values: Values;
  private readonly extras: Extras;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.values = new Values(new Numbers(), new Times(options.dates));
    this.extras = new Extras(events, this.values);
  }

  object(text: string, number: number): void {
    try {
      this.events.report(this.read(parseObject(text), number), "line", number);
    } catch (error) {
      rejectRow(this.events, error, number);
    }
  }

  problem(message: string, number: number): void {
    this.events.problem(message, "line", number);
  }

  note(message: string): void {
    this.events.note(message);
  }

  private read(object: Record<string, unknown>, line: number): Draft {
    const keys = Object.keys(object);
    const columns = this.columnsOf(keys);
    const draft: Draft = {};
    for (const column of columns) {
      const value = object[keys[column.index]];
      if (value === null || value === "" || column.field === "date") continue;
      if (column.isExtra) this.extras.set(draft, column, value, line);
      else if (typeof value === "string") this.values.setText(draft, column, value.trim());
      else if (typeof value !== "number") {
        throw new InputError(`${column.field}: expected a number or text, found ${typeof value}`);
      } else if (column.quantity === "text") draft[column.field] = String(value);
      else this.values.setNumber(draft, column, value);
    }
    settleRow(draft, columns);
    if (draft.t === undefined && !this.options.live)
      throw new InputError("t: expected a time, found nothing");
    if (!hasPlace(draft) && (columns.length < keys.length || columns.length === 0)) {
      throw new InputError(`no position among the keys ${quote(keys.join())}`);
    }
    return draft;
  }

  private columnsOf(keys: string[]): Column[] {
    const layout = keys.join("\n");
    const known = this.layouts.get(layout);
    if (known !== undefined) return known;
    const columns = findColumns(keys, this.options.columns);
    checkUnits(columns);
    if (this.layouts.size === 0) describeTransponders(this.events, columns);
    if (this.layouts.size < MAX_LAYOUTS) this.layouts.set(layout, columns);
    const description = describeColumns(keys, columns);
    if (description !== undefined) this.events.noteOnce("keys", description);
    return columns;
  }
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // The text says more than the parser's offset would.
    throw new InputError(notAnObject(text));
  }
}

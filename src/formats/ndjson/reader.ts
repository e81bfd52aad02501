import { InputError } from "../../util/errors.js";
import { quote } from "../../util/quote.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { CheckedRows } from "../reports/checked-rows.js";
import { type Column, checkUnits, describeColumns, findColumns } from "../reports/columns.js";
import { settleDayNumbers } from "../reports/day-numbers.js";
import { Extras, settleRow } from "../reports/extras.js";
import { FrameTimes } from "../reports/frame-times.js";
import { PlainRows } from "../reports/plain-rows.js";
import { setPosition } from "../reports/position-cell.js";
import { Times } from "../reports/times.js";
import {
  type Draft,
  describeTransponders,
  hasPlace,
  MAX_PLAIN_TIME,
  rejectRow,
  Values,
} from "../reports/values.js";
import { Numbers } from "../table/numbers.js";
import { JsonObjects, notAnObject, type ObjectHandler } from "../text/json-objects.js";
import { Lines } from "../text/lines.js";
import type { Json } from "./ais-objects.js";
import { PlainObjects } from "./plain-objects.js";
import { isFromReceiver, mayBeFromReceiver, ReceiverObjects } from "./receivers.js";

/** Sets of keys whose reading is remembered. Any beyond these are worked out line by line. */
const MAX_LAYOUTS = 256;

export const createDecoder: CreateDecoder = (events, options) => {
  const rows = new CheckedRows(events, options);
  const receivers = new ReceiverObjects(events, rows, options);
  const objects = new JsonObjects(new ReportObjects(events, rows, receivers, options));
  const lines = new Lines(objects, options);
  return {
    push(chunk) {
      lines.push(chunk);
      rows.pause();
    },
    end() {
      lines.end();
      objects.end();
      receivers.end();
      rows.end();
    },
  };
};

class ReportObjects implements ObjectHandler {
  private readonly layouts = new Map<string, Column[]>();
  private readonly values: Values;
  private readonly extras: Extras;
  private readonly frames: FrameTimes;
  private readonly plain: PlainObjects;

  constructor(
    private readonly events: Events,
    private readonly rows: CheckedRows,
    private readonly receivers: ReceiverObjects,
    private readonly options: DecodeOptions,
  ) {
    this.values = new Values(new Numbers(), new Times(options.dates));
    this.extras = new Extras(events, this.values);
    this.frames = new FrameTimes(events, options);
    const readLabel = (written: string, column: Column): unknown => {
      const draft: Draft = {};
      const value = JSON.parse(written);
      if (value !== "") this.setValue(draft, column, value);
      return draft[column.field];
    };
    this.plain = new PlainObjects(
      new PlainRows(rows, this.extras, this.values, readLabel, !options.live),
    );
  }

  shortcut(): PlainObjects | undefined {
    return this.options.objectsOnly ? undefined : this.plain;
  }

  object(text: string, number: number): void {
    try {
      const object = parseObject(text);
      if (isFromReceiver(object)) this.receivers.read(object, number);
      else this.read(withCocoBox(object), number);
    } catch (error) {
      rejectRow(this.rows, error, number);
    }
  }

  problem(message: string, number: number): void {
    this.rows.problem(message, "line", number);
  }

  note(message: string): void {
    this.events.note(message);
  }

  private read(object: Json, line: number): void {
    const keys = Object.keys(object);
    const columns = this.columnsOf(keys, object);
    const draft: Draft = {};
    for (const column of columns) {
      const value = object[keys[column.index]];
      if (value === null || value === "" || column.field === "date") continue;
      if (column.isExtra) this.extras.set(draft, column, value, line);
      else {
        try {
          this.setValue(
            draft,
            column,
            column.field === "t" ? dated(value, object, columns) : value,
          );
        } catch (error) {
          this.extras.forgive(column, error, line);
        }
      }
    }
    this.extras.checkOptional(draft, columns, line);
    settleRow(draft, columns);
    this.frames.settle(draft, line);
    if (draft.t === undefined && !this.options.live)
      throw new InputError("t: expected a time, found nothing");
    if (!hasPlace(draft) && (columns.length < keys.length || columns.length === 0)) {
      throw new InputError(`no position among the keys ${quote(keys.join())}`);
    }
    this.rows.report(draft, columns, line, () => object);
    const isRemembered = this.layouts.size < MAX_LAYOUTS;
    if (isRemembered && hasPlace(draft) && !mayBeFromReceiver(object))
      this.plain.learn(keys, columns);
  }

  private setValue(draft: Draft, column: Column, value: unknown): void {
    const { values } = this;
    if (column.field === "position") setPosition(draft, column, value, values);
    else if (typeof value === "string") values.setText(draft, column, value.trim());
    else if (typeof value !== "number") {
      throw new InputError(`${column.field}: expected a number or text, found ${typeof value}`);
    } else if (column.quantity === "text") draft[column.field] = String(value);
    else if (column.quantity === "time" && value >= MAX_PLAIN_TIME)
      values.setText(draft, column, String(value));
    else values.setNumber(draft, column, value);
  }

  private columnsOf(keys: string[], object: Json): Column[] {
    const layout = keys.join("\n");
    const known = this.layouts.get(layout);
    if (known !== undefined) return known;
    const columns = findColumns(keys, this.options.columns);
    checkUnits(columns);
    this.frames.begin(columns);
    for (const column of columns.filter(({ quantity }) => quantity === "time")) {
      const time = object[keys[column.index]];
      if (typeof time === "number") settleDayNumbers(column, [time], this.events);
    }
    if (this.layouts.size === 0) describeTransponders(this.events, columns);
    if (this.layouts.size < MAX_LAYOUTS) this.layouts.set(layout, columns);
    const description = describeColumns(keys, columns);
    if (description !== undefined) this.events.noteOnce("keys", description);
    return columns;
  }
}

/** Other programs put two corners in a `bbox`, so it is read only beside COCO's key for an image. */
function withCocoBox(object: Json): Json {
  if (!("image_id" in object && Array.isArray(object.bbox))) return object;
  const { bbox, ...rest } = object;
  const [left, top, width, height] = bbox as unknown[];
  return { ...rest, left, top, width, height };
}

/** A time of day, with the date that stands under another key. */
function dated(time: unknown, object: Json, columns: Column[]): unknown {
  if (typeof time !== "string" || !/^\d\d?:/.test(time)) return time;
  const date = Object.values(object)[columns.find(({ field }) => field === "date")?.index ?? -1];
  return typeof date === "string" ? `${date} ${time}` : time;
}

function parseObject(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    // The text says more than the parser's offset would.
    throw new InputError(notAnObject(text));
  }
}

// What all tables are made of: indices that cannot be mixed up, columns, and read-only views.

type Index<Name> = number & { readonly indexOf: Name };

export type Track = Index<"track">;
/** A report of the scan in hand. */
export type Report = Index<"report">;
/** A track and a report that may be of one target. */
export type Pair = Index<"pair">;

/** As an enum it compiles to a literal. V8 would load and check an imported constant at each use. */
export const enum Slot {
  None = -1,
}

export type Optional<Value extends number> = Value | Slot.None;

/** A typed array that takes only its own kind of index. */
export type Column<Key extends number, Value = number> = Record<Key, Value> & {
  fill(value: Value, start?: number, end?: number): void;
};

export const doubles = <Key extends number>(length: number): Column<Key> =>
  new Float64Array(length) as unknown as Column<Key>;

export const integers = <Key extends number, Value = number>(length: number): Column<Key, Value> =>
  new Int32Array(length) as unknown as Column<Key, Value>;

type Method<Result = unknown> = (...values: never[]) => Result;
type IsCommand<Member> =
  Member extends Method<infer Result> ? (undefined extends Result ? true : false) : false;

/** A table as its readers have it: nothing can be set, and methods that return nothing are gone. */
export type Reads<Table> = Table extends Float64Array
  ? Readonly<Float64Array>
  : Table extends number | boolean | Method
    ? Table
    : {
        readonly [Key in keyof Table as IsCommand<Table[Key]> extends true ? never : Key]: Reads<
          Table[Key]
        >;
      };

/**
 * Marks where a row begins in a flat table. It changes no index, but tells V8 that adding a field
 * to it cannot overflow, which spares three of the eight instructions of each access.
 */
export function rowAt(index: number): number {
  return index & 0x3fffffff;
}

/** Between two arrays, where `set` would need a view, and a view is an allocation. */
export function copyRow(
  from: Float64Array,
  fromAt: number,
  to: Float64Array,
  toAt: number,
  width: number,
): void {
  for (let field = 0; field < width; field++) to[toAt + field] = from[fromAt + field];
}

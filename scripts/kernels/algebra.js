// Matrices whose entries are expressions, and a function body to unroll them into.

/** @typedef {number | string} Term A constant, or the text of an expression. */
/** @typedef {Term[][]} Matrix */

/** @type {(rows: number, columns: number, entry: (i: number, j: number) => Term) => Matrix} */
export const matrix = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

/** @type {(size: number) => Matrix} */
export const identity = (size) => matrix(size, size, (i, j) => (i === j ? 1 : 0));

/** @type {(terms: Term[]) => Matrix} */
export const column = (terms) => terms.map((term) => [term]);

/** @type {(a: Matrix) => Matrix} */
export const transpose = (a) => matrix(a[0].length, a.length, (i, j) => a[j][i]);

/** @type {(term: Term) => string} */
const factor = (term) => (/ [+-] /.test(String(term)) ? `(${term})` : String(term));

/** @type {(a: Term, b: Term) => Term} */
function product(a, b) {
  if (a === 0 || b === 0) return 0;
  if (a === 1 || b === 1) return a === 1 ? b : a;
  return `${factor(a)} * ${factor(b)}`;
}

/** @type {(terms: Term[]) => Term} */
function sum(terms) {
  const kept = terms.filter((term) => term !== 0);
  return kept.length < 2 ? (kept[0] ?? 0) : kept.join(" + ").replaceAll("+ -", "- ");
}

/** @type {(a: Matrix, b: Matrix) => Matrix} */
export const times = (a, b) =>
  matrix(a.length, b[0].length, (i, j) => sum(b.map((row, k) => product(a[i][k], row[j]))));

/** @type {(scale: Term, a: Matrix) => Matrix} */
export const scaled = (scale, a) => a.map((row) => row.map((term) => product(scale, term)));

/** @type {(...all: Matrix[]) => Matrix} */
export const plus = (...all) =>
  matrix(all[0].length, all[0][0].length, (i, j) => sum(all.map((each) => each[i][j])));

/** @type {(a: Matrix, b: Matrix) => Matrix} */
export const minus = (a, b) =>
  matrix(a.length, a[0].length, (i, j) =>
    b[i][j] === 0 ? a[i][j] : `${a[i][j]} - ${factor(b[i][j])}`,
  );

/**
 * A matrix of square blocks. An entry that is a term stands for that multiple of the identity.
 * @type {(size: number, rows: (Term | Matrix)[][]) => Matrix}
 */
export const blocks = (size, rows) =>
  matrix(size * rows.length, size * rows[0].length, (i, j) => {
    const block = rows[Math.floor(i / size)][Math.floor(j / size)];
    return (Array.isArray(block) ? block : scaled(block, identity(size)))[i % size][j % size];
  });

/**
 * Two matrices on the diagonal of a larger one.
 * @type {(a: Matrix, b: Matrix) => Matrix}
 */
export const diagonal = (a, b) =>
  matrix(a.length + b.length, a[0].length + b[0].length, (i, j) =>
    i < a.length ? (a[i][j] ?? 0) : (b[i - a.length][j - a[0].length] ?? 0),
  );

/** The body of one kernel: it loads each input into a local once, and stores each result once. */
export class Body {
  /** @type {Map<string, Term>} */
  #locals = new Map();
  /** @type {string[]} */
  #stores = [];

  /**
   * Names an expression, unless it is a constant or a name already.
   * @type {(name: string, term: Term) => Term}
   */
  local(name, term) {
    if (/^-?\w+$/.test(String(term))) return term;
    this.#locals.set(name, term);
    return name;
  }

  /** @type {(name: string, a: Matrix) => Matrix} */
  locals(name, a) {
    return a.map((row, i) => row.map((term, j) => this.local(`${name}${i}${j}`, term)));
  }

  /** @type {(place: string, term: Term) => void} */
  store(place, term) {
    this.#stores.push(`${place} = ${term};`);
  }

  /** Leaves out the locals that no result needs. */
  toString() {
    const lines = [...this.#stores];
    for (const [name, term] of [...this.#locals].reverse()) {
      const use = new RegExp(`(?<![.\\w])${name}\\b`);
      if (lines.some((line) => use.test(line))) lines.unshift(`const ${name} = ${term};`);
    }
    return lines.join("\n");
  }
}

// The equations of the Kalman filter, written once and unrolled for any state.
import { Body, column, matrix, minus, plus, scaled, times, transpose } from "./algebra.js";
import {
  AXES,
  capitalised,
  coefficientsOf,
  pairName,
  stateLayout,
  upperTriangle,
} from "./layouts.js";

/** @typedef {import("./algebra.js").Matrix} Matrix */
/** @typedef {{ x: Matrix, P: Matrix }} Gaussian */
/**
 * @typedef {object} Transition x' = F x, and P' = F P Fᵀ + Q.
 * @property {Matrix} F
 * @property {Matrix} [Q]
 * @property {string[]} [components] Those that it is over, if not the first so many.
 */
/**
 * @typedef {object} State
 * @property {string} name
 * @property {string[][]} components The Gaussian of the first few groups is the start of the row.
 * @property {Record<string, Transition>} modes One step of each motion mode.
 * @property {Transition} coast Constant velocity, forwards or back.
 * @property {Transition} rotate A turn of the axes.
 * @property {Record<string, Matrix>} parts H, for each part of a measurement that it can take.
 * @property {State} [like] Another state, whose kernels serve.
 * @property {string} [size] The factor on the variances of its motion, as a function of z.
 * @property {boolean} [isImage]
 */

/** Writes the layout and the kernels of one state. */
export class Kernels {
  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.names = state.components.flat();
  }

  /** @type {() => string} */
  source() {
    const { name, like, modes, coast, rotate, parts, size, isImage = false } = this.state;
    const traits = `sizeAt: ${size ? `(z) => ${size}` : "() => 1"}, isImage: ${isImage}`;
    const head = `import type { State } from "../models/state.js";`;
    const declared = `export const ${name.toUpperCase()}: State =`;
    if (like !== undefined) {
      const base = like.name.toUpperCase();
      return `${head} import { ${base} } from "./${like.name.toLowerCase()}.js";\n\n${declared} { ...${base}, ${traits} };`;
    }
    const measured = Object.keys(parts);
    const given = (/** @type {string} */ part) =>
      part === "Position" ? "observePosition" : `observe${part}GivenPosition`;
    const list = (/** @type {string} */ verb, /** @type {string[]} */ keys) =>
      keys.map((key) => verb + key);
    return [
      `${head} import { rowAt } from "../tables/rows.js"; import { Gaussian, Projection, Step } from "./layouts.js";`,
      stateLayout(this.state),
      `${declared} {
        hasHeight: ${"Height" in parts}, ${traits},
        predict: [${list("predict", Object.keys(modes))}], coast, rotate, merge,
        observe: [${list("observe", measured)}],
        observeGivenPosition: [${measured.map(given)}],
        correct: [${list("correct", measured)}],
      };`,
      ...Object.entries(modes).map(([mode, each]) => this.#transition(`predict${mode}`, each)),
      this.#transition("coast", coast),
      this.#transition("rotate", rotate),
      ...Object.entries(parts).flatMap(([part, H]) => [
        this.#observe(part, H),
        ...(part === "Position" ? [] : [this.#observeGivenPosition(part, H)]),
        this.#correct(part, H),
      ]),
      this.#merge(Object.keys(modes).length),
    ].join("\n\n");
  }

  /** @type {(body: Body, names: string[], row?: string, suffix?: string) => Gaussian} */
  #load(body, names, row = "at", suffix = "") {
    /** @type {(prefix: string, field: string) => import("./algebra.js").Term} */
    const read = (prefix, field) =>
      body.local(prefix + field + suffix, `from[${row} + ${this.state.name}.${field}]`);
    return {
      x: column(names.map((name) => read("mean", name))),
      P: matrix(names.length, names.length, (i, j) => read("cov", pairName(names, i, j))),
    };
  }

  /** @type {(body: Body, array: string, row: string, names: string[], g: Gaussian) => void} */
  #storeState(body, array, row, names, gaussian) {
    store(body, (field) => `${array}[${row} + ${this.state.name}.${field}]`, names, gaussian);
  }

  /** @type {(name: string, transition: Transition) => string} */
  #transition(name, { F, Q, components = this.names.slice(0, F.length) }) {
    const body = new Body();
    for (const each of coefficientsOf(F, Q)) body.local(each, `step[Step.${capitalised(each)}]`);
    const { x, P } = this.#load(body, components);
    const moved = times(body.locals("fp", times(F, P)), transpose(F));
    this.#storeState(body, "to", "toAt", components, {
      x: times(F, x),
      P: Q ? plus(moved, Q) : moved,
    });
    return betweenRows(name, "step", body);
  }

  /** @type {(H: Matrix) => { body: Body, prior: Gaussian, H: Matrix, C: Matrix }} */
  #project(model) {
    const body = new Body();
    for (const each of coefficientsOf(model))
      body.local(each, `projection[Projection.${capitalised(each)}]`);
    const H = body.locals("h", model);
    const prior = this.#load(body, this.names);
    return { body, prior, H, C: body.locals("c", times(prior.P, transpose(H))) };
  }

  /** @type {(part: string, H: Matrix) => string} */
  #observe(part, model) {
    const { body, prior, H, C } = this.#project(model);
    storeProjection(body, { x: times(H, prior.x), P: times(H, C) });
    return onProjection(`observe${part}`, body);
  }

  /** @type {(part: string, H: Matrix) => string} */
  #observeGivenPosition(part, model) {
    const onTime = model.map((row) =>
      row.map((term) => (/lead|gain/.test(String(term)) ? 0 : term)),
    );
    const { body, prior, H, C } = this.#project(onTime);
    const alone = { x: times(H, prior.x), P: times(H, C) };
    storeProjection(body, corrected(body, "position", alone, transpose(C.slice(0, AXES.length))));
    return onProjection(`observe${part}GivenPosition`, body, ", position: Float64Array");
  }

  /** @type {(part: string, H: Matrix) => string} */
  #correct(part, model) {
    const { body, prior, C } = this.#project(model);
    this.#storeState(body, "from", "at", this.names, corrected(body, "projection", prior, C));
    return onProjection(`correct${part}`, body);
  }

  /** @type {(modes: number) => string} */
  #merge(modes) {
    const body = new Body();
    const parts = [...Array(modes).keys()].map((mode) => ({
      weight: body.local(`weight${mode}`, `weights[${mode}]`),
      ...this.#load(body, this.names, `at + ${mode} * Gaussian.Width`, `${mode}`),
    }));
    // Offsets from the first mean keep their digits, however far out the target is.
    const offsets = parts.slice(1).map(({ weight, x }) => scaled(weight, minus(x, parts[0].x)));
    const x = body.locals("x", plus(parts[0].x, ...offsets));
    const terms = parts.map((part, mode) => {
      const d = body.locals(`d${mode}`, minus(part.x, x));
      return scaled(part.weight, plus(part.P, times(d, transpose(d))));
    });
    this.#storeState(body, "to", "toAt", this.names, { x, P: plus(...terms) });
    return betweenRows("merge", "weights", body);
  }
}

/** @type {(body: Body, place: (field: string) => string, names: string[], g: Gaussian) => void} */
function store(body, place, names, { x, P }) {
  for (const [i, [term]] of x.entries()) body.store(place(names[i]), term);
  for (const [i, j] of upperTriangle(x.length)) body.store(place(pairName(names, i, j)), P[i][j]);
}

/** @type {(body: Body, gaussian: Gaussian) => void} */
const storeProjection = (body, gaussian) =>
  store(body, (field) => `projection[Projection.${field}]`, AXES, gaussian);

/**
 * x + C g and P − C G Cᵀ, with the Pull g and the Shrink G of a projection.
 * @type {(body: Body, projection: string, prior: Gaussian, C: Matrix) => Gaussian}
 */
function corrected(body, projection, { x, P }, C) {
  const read = (/** @type {string} */ field) =>
    body.local(`by${field}`, `${projection}[Projection.${field}]`);
  const rank = C[0].length;
  const g = matrix(rank, 1, (i) => read(`Pull${AXES[i]}`));
  const G = matrix(rank, rank, (i, j) => read(`Shrink${pairName(AXES, i, j)}`));
  const CG = body.locals("cg", times(C, G));
  return { x: plus(x, times(C, g)), P: minus(P, times(CG, transpose(C))) };
}

/** @type {(name: string, coefficients: string, body: Body) => string} */
const betweenRows = (name, coefficients, body) =>
  `function ${name}(from: Float64Array, fromRow: number, to: Float64Array, toRow: number, ${coefficients}: Float64Array): void {
    const at = rowAt(fromRow); const toAt = rowAt(toRow); ${body}
  }`;

/** @type {(name: string, body: Body, more?: string) => string} */
const onProjection = (name, body, more = "") =>
  `function ${name}(from: Float64Array, row: number, projection: Float64Array${more}): void {
    const at = rowAt(row); ${body}
  }`;

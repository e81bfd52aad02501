// The equations of the Kalman filter, written once and unrolled for any state.
import { Body, column, matrix, minus, plus, scaled, times, transpose } from "./algebra.js";

/** @typedef {import("./algebra.js").Matrix} Matrix */
/** @typedef {import("./models.js").State} State */
/** @typedef {{ x: Matrix, P: Matrix }} Gaussian */

const AXES = ["X", "Y"];

/** @type {(name: string) => string} */
const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

/** @type {(names: string[], i: number, j: number) => string} */
const pairName = (names, i, j) => names[Math.min(i, j)] + names[Math.max(i, j)];

/** @type {(size: number) => [number, number][]} */
const upperTriangle = (size) =>
  [...Array(size).keys()].flatMap((i) => [...Array(size - i).keys()].map((k) => [i, i + k]));

/** @type {(...all: (Matrix | undefined)[]) => string[]} */
const coefficientsOf = (...all) => [
  ...new Set(
    all
      .flat(2)
      .join(" ")
      .match(/[a-z]\w*/gi),
  ),
];

/** @type {(name: string, about: string, fields: string[]) => string} */
const layout = (name, about, fields) =>
  `/** ${about} */\nexport const enum ${name} {${[...fields, "Width"].join(",")}}`;

/** Writes the layouts and the kernels of one state. */
export class Kernels {
  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.names = state.orders.flat();
    this.axes = state.orders[0].length;
  }

  /** @type {() => string} */
  source() {
    const { transitions, observations, modes } = this.state;
    const tables = new Map(Object.values(transitions).map((each) => [each.table, each]));
    return [
      this.#stateLayout(),
      this.#innovationLayout(),
      ...[...tables].map(([table, { F, Q }]) =>
        layout(table, "The coefficients of a transition.", coefficientsOf(F, Q).map(capitalised)),
      ),
      ...Object.entries(transitions).map(([name, each]) => this.#transition(name, each)),
      ...Object.entries(observations).flatMap(([name, H]) => [
        this.#observe(name, H),
        this.#correct(name, H),
      ]),
      ...(observations.Velocity ? [this.#condition()] : []),
      ...(modes ? [this.#merge(modes)] : []),
    ].join("\n\n");
  }

  /** Position and velocity come first, so that a shorter row can hold just those. */
  #stateLayout() {
    const { names } = this;
    /** @type {(size: number) => string[]} */
    const fields = (size) => [
      ...names.slice(0, size),
      ...upperTriangle(size).map(([i, j]) => pairName(names, i, j)),
    ];
    const all = new Set([...fields(2 * this.axes), ...fields(names.length)]);
    const about = "A Gaussian: its mean, and the upper triangle of its covariance.";
    return layout(this.state.name, about, [...all]);
  }

  #innovationLayout() {
    const axes = AXES.slice(0, this.axes);
    const pairs = upperTriangle(this.axes).map(([i, j]) => pairName(axes, i, j));
    return layout(
      "Projection",
      "The prediction of a measurement, then the Pull g and the Shrink G that correct a state by it.",
      [
        "Lead",
        ...axes,
        ...pairs,
        ...axes.map((axis) => `Pull${axis}`),
        ...pairs.map((pair) => `Shrink${pair}`),
      ],
    );
  }

  /** @type {(body: Body, size: number, row?: string, suffix?: string) => Gaussian} */
  #load(body, size, row = "at", suffix = "") {
    const { names, state } = this;
    /** @type {(prefix: string, field: string) => import("./algebra.js").Term} */
    const read = (prefix, field) =>
      body.local(prefix + field + suffix, `from[${row} + ${state.name}.${field}]`);
    return {
      x: column(names.slice(0, size).map((name) => read("mean", name))),
      P: matrix(size, size, (i, j) => read("cov", pairName(names, i, j))),
    };
  }

  /** @type {(body: Body, place: (field: string) => string, names: string[], g: Gaussian) => void} */
  #store(body, place, names, { x, P }) {
    for (const [i, [term]] of x.entries()) body.store(place(names[i]), term);
    for (const [i, j] of upperTriangle(x.length)) body.store(place(pairName(names, i, j)), P[i][j]);
  }

  /** @type {(body: Body, array: string, row: string, g: Gaussian) => void} */
  #storeState(body, array, row, gaussian) {
    const place = (/** @type {string} */ field) => `${array}[${row} + ${this.state.name}.${field}]`;
    this.#store(body, place, this.names, gaussian);
  }

  /** @type {(body: Body, gaussian: Gaussian) => void} */
  #storeProjection(body, gaussian) {
    this.#store(body, (field) => `projection[Projection.${field}]`, AXES, gaussian);
  }

  /** @type {(body: Body, { x, P }: Gaussian, C: Matrix) => Gaussian} */
  #corrected(body, { x, P }, C) {
    const read = (/** @type {string} */ field) =>
      body.local(`by${field}`, `projection[Projection.${field}]`);
    const g = matrix(this.axes, 1, (i) => read(`Pull${AXES[i]}`));
    const G = matrix(this.axes, this.axes, (i, j) => read(`Shrink${pairName(AXES, i, j)}`));
    const CG = body.locals("cg", times(C, G));
    return { x: plus(x, times(C, g)), P: minus(P, times(CG, transpose(C))) };
  }

  /** @type {(name: string, transition: import("./models.js").Transition) => string} */
  #transition(name, { about, table, F, Q }) {
    const body = new Body();
    for (const each of coefficientsOf(F, Q))
      body.local(each, `coefficients[${table}.${capitalised(each)}]`);
    const { x, P } = this.#load(body, F.length);
    const moved = times(body.locals("fp", times(F, P)), transpose(F));
    this.#storeState(body, "to", "toAt", { x: times(F, x), P: Q ? plus(moved, Q) : moved });
    return `/** ${about} */
      export function ${name}(from: Float64Array, fromRow: number, to: Float64Array, toRow: number, coefficients: Float64Array): void {
        const at = rowAt(fromRow); const toAt = rowAt(toRow); ${body}
      }`;
  }

  /** @type {(H: Matrix) => { body: Body, prior: Gaussian, H: Matrix, C: Matrix }} */
  #project(model) {
    const body = new Body();
    body.local("lead", "projection[Projection.Lead]");
    const H = body.locals("h", model);
    const prior = this.#load(body, this.names.length);
    return { body, prior, H, C: body.locals("c", times(prior.P, transpose(H))) };
  }

  /** @type {(name: string, H: Matrix) => string} */
  #observe(name, model) {
    const { body, prior, H, C } = this.#project(model);
    this.#storeProjection(body, { x: times(H, prior.x), P: times(H, C) });
    return onProjection(`observe${name}`, "Writes H x and H P Hᵀ.", body);
  }

  /** @type {(name: string, H: Matrix) => string} */
  #correct(name, model) {
    const { body, prior, C } = this.#project(model);
    this.#storeState(body, "from", "at", this.#corrected(body, prior, C));
    return onProjection(`correct${name}`, "x += C g, and P −= C G Cᵀ, where C = P Hᵀ.", body);
  }

  #condition() {
    const { axes } = this;
    const body = new Body();
    const { x, P } = this.#load(body, 2 * axes);
    const velocity = { x: x.slice(axes), P: P.slice(axes).map((row) => row.slice(axes)) };
    const C = P.slice(axes).map((row) => row.slice(0, axes));
    this.#storeProjection(body, this.#corrected(body, velocity, C));
    const about = "Writes the velocity that the projection's correction of position would leave.";
    return onProjection("observeVelocityGivenPosition", about, body);
  }

  /** @type {(modes: number) => string} */
  #merge(modes) {
    const body = new Body();
    const parts = [...Array(modes).keys()].map((mode) => ({
      weight: body.local(`weight${mode}`, `weights[${mode}]`),
      ...this.#load(body, this.names.length, `at + ${mode} * ${this.state.name}.Width`, `${mode}`),
    }));
    // Offsets from the first mean keep their digits, however far out the target is.
    const offsets = parts.slice(1).map(({ weight, x }) => scaled(weight, minus(x, parts[0].x)));
    const x = body.locals("x", plus(parts[0].x, ...offsets));
    const terms = parts.map((part, mode) => {
      const d = body.locals(`d${mode}`, minus(part.x, x));
      return scaled(part.weight, plus(part.P, times(d, transpose(d))));
    });
    this.#storeState(body, "to", "toAt", { x, P: plus(...terms) });
    return `/** Matches the moments of ${modes} Gaussians in a row, by weights that add up to 1. */
      export function merge(from: Float64Array, fromRow: number, to: Float64Array, toRow: number, weights: Float64Array): void {
        const at = rowAt(fromRow); const toAt = rowAt(toRow); ${body}
      }`;
  }
}

/** @type {(name: string, about: string, body: Body) => string} */
const onProjection = (name, about, body) => `/** ${about} */
  export function ${name}(from: Float64Array, row: number, projection: Float64Array): void {
    const at = rowAt(row); ${body}
  }`;

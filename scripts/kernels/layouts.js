// The layouts of the rows that kernels read and write, as const enums.

/** @typedef {import("./kernels.js").State} State */

/** Those of a part of a measurement. */
export const AXES = ["X", "Y"];

/** @type {(name: string) => string} */
export const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

/** @type {(names: string[], i: number, j: number) => string} */
export const pairName = (names, i, j) => names[Math.min(i, j)] + names[Math.max(i, j)];

/** @type {(size: number) => [number, number][]} */
export const upperTriangle = (size) =>
  [...Array(size).keys()].flatMap((i) => [...Array(size - i).keys()].map((k) => [i, i + k]));

/** @type {(...all: (import("./algebra.js").Matrix | undefined)[]) => string[]} */
export const coefficientsOf = (...all) => [
  ...new Set(
    all
      .flat(2)
      .join(" ")
      .match(/[a-z]\w*/gi),
  ),
];

/** @type {(name: string, about: string, fields: string[], end?: string) => string} */
const layout = (name, about, fields, end = "Width") =>
  `/** ${about} */\nexport const enum ${name} {${[...fields, end]}}`;

/** @type {(names: string[]) => string[]} */
const momentsOf = (names) => [
  ...names,
  ...upperTriangle(names.length).map(([i, j]) => pairName(names, i, j)),
];

/** @type {(state: State) => string[]} */
const fieldsOf = ({ components }) => [
  ...new Set(components.flatMap((_, group) => momentsOf(components.slice(0, group + 1).flat()))),
];

/** @type {(state: State) => string} */
export const stateLayout = (state) =>
  layout(
    state.name,
    "A Gaussian: its mean, and the upper triangle of its covariance.",
    fieldsOf(state),
  );

/** What all the states share. @type {(states: State[]) => string} */
export function sharedLayouts(states) {
  const transitions = states.flatMap(({ modes, coast, rotate }) => [
    rotate,
    ...Object.values(modes),
    coast,
  ]);
  const parts = states.flatMap((state) => Object.entries(state.parts));
  const moments = momentsOf(AXES);
  const width = Math.max(...states.map((state) => fieldsOf(state).length));
  return [
    layout(
      "StateName",
      "By its place in `STATES`.",
      states.map(({ name }) => name),
      "Count",
    ),
    layout("Mode", "The ways in which a target may move.", Object.keys(states[0].modes), "Count"),
    layout(
      "Part",
      "What a report may measure.",
      [...new Set(parts.map(([part]) => part))],
      "Count",
    ),
    layout(
      "Gaussian",
      "There is room for any state in a row of this width.",
      [],
      `Width = ${width}`,
    ),
    layout(
      "Step",
      "The coefficients of a transition.",
      coefficientsOf(...transitions.flatMap(({ F, Q }) => [F, Q])).map(capitalised),
    ),
    layout(
      "Projection",
      "The coefficients of H, then H x and H P Hᵀ, then the Pull g and the Shrink G that correct a state.",
      [
        ...coefficientsOf(...parts.map(([, H]) => H)).map(capitalised),
        ...moments,
        ...moments.map((field, k) => (k < AXES.length ? "Pull" : "Shrink") + field),
      ],
    ),
  ].join("\n\n");
}

// Inputs for the solvers' tests.
import fc from "fast-check";

/** A matrix, in which null forbids a pair, as a row-major Float64Array. */
export const flat = (costs) => ({
  rows: costs.length,
  columns: costs[0].length,
  data: Float64Array.from(costs.flat(), (cost) => cost ?? Infinity),
});

/** The same as compressed sparse rows. */
export function sparse(costs) {
  const [offsets, indices, data] = [[0], [], []];
  for (const line of costs) {
    line.forEach((cost, column) => {
      if (cost === null) return;
      indices.push(column);
      data.push(cost);
    });
    offsets.push(data.length);
  }
  return {
    rows: costs.length,
    columns: costs[0].length,
    data: Float64Array.from(data),
    offsets: Int32Array.from(offsets),
    indices: Int32Array.from(indices),
  };
}

const exactly = (length, element) => fc.array(element, { minLength: length, maxLength: length });
const side = fc.integer({ min: 1, max: 5 });

/** Small enough for brute force, with whole costs so that totals are exact, and many ties. */
export const smallProblems = fc
  .tuple(side, side, fc.constantFrom(1, 30), fc.constantFrom(2, 3, 100))
  .chain(([rows, columns, max, freq]) => {
    const cost = fc.integer({ min: -max, max });
    return fc.record({
      costs: exactly(rows, exactly(columns, fc.option(cost, { freq }))),
      options: fc.record({
        maximize: fc.boolean(),
        unassignedCost: fc.option(cost, { nil: undefined, freq: 2 }),
      }),
    });
  });

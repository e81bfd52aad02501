// Set partitioning problems like those of association, and HiGHS as their independent solver.

const singletons = (items, cost) =>
  Array.from({ length: items }, (_, i) => ({ items: [i], cost: cost() }));

/** Sets of 2 to `most` items drawn at random, with random costs, and a set for each item alone. */
export function randomSets(random, items, count, most = 4) {
  const sets = singletons(items, () => random.normal());
  while (sets.length < count) {
    const members = new Set();
    for (const size = 2 + random.integer(most - 1); members.size < size; )
      members.add(random.integer(items));
    sets.push({ items: [...members], cost: random.normal() });
  }
  return { items, sets };
}

/**
 * S-D assignment: sources see objects in a square, `spacing` standard deviations apart on average.
 * A set is reports of different sources, all near each other, and costs their negative
 * log-likelihood ratio.
 */
export function association(random, { sources, objects, spacing, pd = 0.7 }) {
  const side = spacing * Math.sqrt(objects);
  const truth = Array.from({ length: objects }, () => [
    random.uniform(0, side),
    random.uniform(0, side),
  ]);
  const reports = Array.from({ length: sources }, (_, source) =>
    truth
      .filter(() => random.chance(pd))
      .map(([x, y]) => ({ source, x: random.normal(x), y: random.normal(y) })),
  ).flat();
  const sets = singletons(reports.length, () => 0);
  const squared = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
  const gain = Math.log(((pd / (1 - pd)) * spacing ** 2) / (2 * Math.PI)) + 2;
  const extend = (items, scatter, near) => {
    const size = items.length;
    if (size > 1)
      sets.push({ items, cost: scatter / size / 2 + Math.log(size) - gain * (size - 1) });
    for (const next of near) {
      const report = reports[next];
      const added = items.reduce((sum, item) => sum + squared(reports[item], report), 0);
      const fits = (other) =>
        reports[other].source > report.source && squared(reports[other], report) < 23;
      extend([...items, next], scatter + added, near.filter(fits));
    }
  };
  extend([], 0, [...reports.keys()]);
  return { items: reports.length, sets };
}

/** The problem as an integer programme, in the text form that HiGHS reads. */
export function asProgramme({ items, sets }) {
  const holders = Array.from({ length: items }, () => []);
  for (const [at, set] of sets.entries())
    for (const item of set.items) holders[item].push(`x${at}`);
  return [
    "Minimize",
    ...sets.map(({ cost }, at) => `${cost < 0 ? "-" : "+"} ${Math.abs(cost)} x${at}`),
    "Subject To",
    ...holders.map((names, item) => `c${item}: ${names.join("\n+ ")} = 1`),
    "Binary",
    ...sets.map((_, at) => `x${at}`),
    "End",
  ].join("\n");
}

export const EXACTLY = { mip_rel_gap: 0, mip_abs_gap: 0 };

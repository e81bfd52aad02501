import type { Table } from "../../study-result.js";
import { type BoardsCase, threeBoards } from "./boards.js";

const slightly = { west: { bias: { x: 10, y: 10 } }, east: { bias: { x: -10 } } };
const far = { east: { bias: { x: 40, y: -30 } } };

const CASES: [string, Omit<BoardsCase, "seconds">][] = [
  ["Each sees all", { coverage: 1 }],
  ["Each sees half", { coverage: 0.5 }],
  ["Each sees a third", { coverage: 0.34 }],
  ["Each sees all, and two are 14 m and 10 m off", { coverage: 1, quirks: slightly }],
  ["Each sees half, and one is 50 m off", { coverage: 0.5, quirks: far }],
  ["Each sees all, and one is 50 m off", { coverage: 1, quirks: far }],
  ["The same, with --no-estimate-bias", { coverage: 1, quirks: far, estimateBias: false }],
];

export async function boardsTable(seed: number, seconds: number): Promise<Table> {
  const rows: Table["rows"] = [];
  for (const [name, each] of CASES) {
    const { boards, single, centre, nees } = await threeBoards({
      ...each,
      seed,
      seconds,
      targets: 40,
    });
    const best = Math.min(...boards.map(({ gospa }) => gospa));
    const targets = centre.matched + centre.missed;
    const shares = [centre.missed, centre.false].map((count) => (100 * count) / targets);
    rows.push([name, best, single.gospa, centre.gospa, ...shares, centre.idf1, nees]);
  }
  return {
    title: "Three boards and a centre",
    note: `40 vehicles for ${seconds} s, half of them in convoys. The one tracker is given all three sensors. GOSPA has a cut-off of 50 m. The last four columns are the centre's. A NEES over 2 is overconfident.`,
    columns: [
      { title: "Boards" },
      { title: "GOSPA, best board", digits: 0 },
      { title: "GOSPA, one tracker", digits: 0 },
      { title: "GOSPA, centre", digits: 0 },
      { title: "Missed (%)", digits: 2 },
      { title: "False (%)", digits: 2 },
      { title: "IDF1", digits: 3 },
      { title: "NEES", digits: 2 },
    ],
    rows,
  };
}

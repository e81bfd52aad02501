import type uPlot from "uplot";
import type { Budget } from "../../protocol.js";
import { axis, chartIn } from "../chart.js";
import { bar, element, find, showFacts } from "../dom.js";
import type { Moment } from "../moment.js";
import { colour, series } from "../theme.js";
import { brief, decimal, duration, timeOfDay } from "../units.js";

const FALLBACKS: Record<Budget["rung"], string> = {
  exact: "none: exact",
  "single-scan": "single scan",
  "cut-off": "solver cut off",
  greedy: "greedy",
  shedding: "shedding reports",
};

/** In seconds. */
const TIME_STEPS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400];

const number = (text: string): HTMLElement => element("span", { className: "number" }, text);
const judged = (text: string, isBad: boolean): HTMLElement =>
  element("span", { className: isBad ? "warning" : "" }, isBad ? `⚠ ${text}` : text);

function showCycle({ cycleMs, deadlineMs, stages, ...budget }: Budget, period: number): void {
  const { misses, rung, cycles, degradedCycles } = budget;
  const deadline = element("small", {}, ` of ${Number(deadlineMs.toFixed(1))} ms`);
  find("#cycle").replaceChildren(judged(brief(cycleMs.last), cycleMs.last > deadlineMs), deadline);
  const parts = stages.map(({ name, lastMs }, index) => {
    const part = element("i", { title: name });
    part.style.width = `${(100 * lastMs) / Math.max(deadlineMs, cycleMs.last)}%`;
    part.style.background = `var(--${series(index)})`;
    return part;
  });
  find("#stage-bar").replaceChildren(...parts);
  const missed =
    misses !== undefined && judged(`${decimal(misses)} of ${decimal(cycles)}`, misses > 0);
  showFacts(find("#health"), [
    ["Misses", missed || "none in a replay"],
    // A single scan is still solved exactly, and does not count as degraded.
    ["Fallback", judged(FALLBACKS[rung], rung !== "exact" && rung !== "single-scan")],
    ["Degraded", `${decimal(degradedCycles)} cycles`],
    ["p50, p99", `${brief(cycleMs.p50)}, ${brief(cycleMs.p99)} ms`],
    ["Worst", `${brief(cycleMs.max)} ms at ${timeOfDay(budget.worstAt, period)}`],
  ]);
}

function showStages({ stages }: Budget): void {
  const longest = Math.max(...stages.map(({ lastMs }) => lastMs));
  const rows = stages.flatMap(({ name, lastMs, meanMs, worstMs }, index) => [
    element("span", {}, name),
    bar(lastMs / longest, `var(--${series(index)})`),
    number(decimal(lastMs, 2)),
    element("small", { className: "number" }, decimal(meanMs, 2)),
    element("small", { className: "number" }, brief(worstMs)),
  ]);
  find("#stages").replaceChildren(...rows);
}

/** Bars are logarithmic: lone tracks outnumber the clusters that cost time by thousands. */
function showClusters({ clusters: { sizes, largest } }: Budget): void {
  const total = sizes.reduce((sum, count) => sum + count, 0);
  const shown = sizes.slice(0, Math.max(sizes.findLastIndex(Boolean) + 1, 4));
  const rows = shown.flatMap((count, bin) => {
    const [from, to] = [Math.floor(2 ** (bin - 1)) + 1, 2 ** bin];
    const label = bin === sizes.length - 1 ? `${from}+` : from === to ? `${to}` : `${from}–${to}`;
    const share = (100 * count) / total;
    return [
      element("span", {}, label),
      bar(Math.log1p(count) / Math.log1p(total)),
      number(count === 0 ? "–" : share < 0.1 ? "<0.1%" : `${decimal(share, 1)}%`),
    ];
  });
  find("#clusters").replaceChildren(...rows);
  find("#largest").replaceChildren(`largest ${decimal(largest)}`);
}

/** Where the cycle's time goes, against its deadline. */
export class BudgetPanel {
  private readonly pulse = chartIn(
    find("#pulse"),
    {
      legend: { show: false },
      cursor: { show: false },
      padding: [8, 14, 0, 0],
      scales: { x: { time: false }, y: { range: (_, __, max) => [0, 1.1 * (max ?? 1)] } },
      axes: [
        axis({
          size: 24,
          space: 64,
          incrs: TIME_STEPS,
          values: (_, ticks) => ticks.map((t) => (t ? `−${duration(-t)}` : "now")),
        }),
        axis({ size: 36, space: 24 }),
      ],
      series: [
        {},
        {
          stroke: () => colour("accent"),
          fill: () => colour("accent-wash"),
          points: { show: false },
          width: 1.5,
        },
        { stroke: () => colour("alarm"), dash: [4, 4], points: { show: false } },
      ],
    },
    [[], [], []],
  );

  show({ scene, frame: { t, budget }, history: { budgets } }: Moment): void {
    if (budget === undefined) return;
    showCycle(budget, scene.period);
    showStages(budget);
    showClusters(budget);
    const data: uPlot.AlignedData = [
      budgets.map((past) => past.t - t),
      budgets.map((past) => past.budget.cycleMs.last),
      budgets.map(() => budget.deadlineMs),
    ];
    this.pulse.setData(data);
  }
}

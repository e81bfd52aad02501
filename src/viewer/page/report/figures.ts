import type uPlot from "uplot";
import { formatCell } from "../../../lab/study-markdown.js";
import type { Axis, Chart, Table } from "../../../lab/study-result.js";
import type { Histogram } from "../../protocol.js";
import { axis, type ChartOptions, chartIn } from "../chart.js";
import { element } from "../dom.js";
import { colour, series } from "../theme.js";
import { decimal } from "../units.js";

/** Curves differ by more than colour. */
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];
const LOGARITHMIC: uPlot.Scale.Distr = 3;
/** A table with more columns than this takes the page's whole width. */
const NARROW_COLUMNS = 5;

function figure({ title, note }: { title: string; note?: string }, ...body: Node[]): HTMLElement {
  const caption = element("figcaption", {}, element("h2", {}, title), element("p", {}, note ?? ""));
  return element("figure", {}, caption, ...body);
}

/** Heights are logarithmic, since the rare slow cycle is the one that matters. */
export function histogramFigure(histogram: Histogram): HTMLElement {
  const tallest = Math.log1p(Math.max(...histogram.bins.map(({ count }) => count), 1));
  const columns = histogram.bins.map(({ label, count, isOverLimit }) => {
    const column = element("i", { className: isOverLimit ? "over" : "" });
    column.style.height = `${(75 * Math.log1p(count)) / tallest}%`;
    const figures = element("span", {}, count > 0 ? decimal(count) : "");
    return element("div", {}, figures, column, element("small", {}, label));
  });
  const note = `${histogram.note} Heights are logarithmic.`;
  return figure({ ...histogram, note }, element("div", { className: "histogram" }, ...columns));
}

export function chartFigure(chart: Chart): HTMLElement {
  const { xAxis, yAxis, x, curves } = chart;
  const box = element("div", { className: "chart" });
  const legend = element("div");
  const scaleOf = ({ log }: Axis): uPlot.Scale => (log ? { distr: LOGARITHMIC } : {});
  const valueOn = (on: Axis) => (_: uPlot, value: number | null) => formatCell(value, on);
  const ticks = (_: uPlot, values: (number | null)[]): string[] =>
    values.map((value) => (value === null ? "" : String(Number(value.toPrecision(6)))));
  const options: ChartOptions = {
    scales: { x: { time: false, ...scaleOf(xAxis) }, y: scaleOf(yAxis) },
    axes: [
      axis({ label: xAxis.title, values: ticks, size: 28 }),
      axis({ label: yAxis.title, values: ticks }),
    ],
    legend: { mount: (_, table) => legend.append(table) },
    series: [
      { label: xAxis.title, value: valueOn(xAxis) },
      ...curves.map(({ name }, index) => ({
        label: name,
        value: valueOn(yAxis),
        stroke: () => colour(series(index)),
        dash: DASHES[index % DASHES.length],
        width: 2,
      })),
    ],
  };
  // A logarithmic axis has no place for zero.
  const drawable = (y: number | null): number | null =>
    yAxis.log && y !== null && y <= 0 ? null : y;
  chartIn(box, options, [x, ...curves.map(({ y }) => y.map(drawable))]);
  return figure(chart, box, legend);
}

export function tableFigure(table: Table): HTMLElement {
  const { columns, rows } = table;
  const styles = columns.map((_, index) => ({
    className: rows.some((row) => typeof row[index] === "number") ? "number" : "",
  }));
  const textOf = (cell: Table["rows"][number][number], at: number): string =>
    typeof cell === "number" && Number.isInteger(cell)
      ? decimal(cell, columns[at].digits)
      : formatCell(cell, columns[at]);
  const head = columns.map(({ title }, index) => element("th", styles[index], title));
  const body = rows.map((row) => {
    const cells = row.map((cell, at) => element("td", styles[at], textOf(cell, at)));
    return element("tr", {}, ...cells);
  });
  const grid = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...body),
  );
  const made = figure(table, element("div", { className: "scroller" }, grid));
  made.classList.toggle("wide", columns.length > NARROW_COLUMNS);
  return made;
}

import uPlot from "uplot";
import { colour, onThemeChange } from "./theme.js";

export type ChartOptions = Omit<uPlot.Options, "width" | "height">;

const FONT = "12px system-ui, sans-serif";

/** An axis in the theme's colours. */
export function axis(options: uPlot.Axis): uPlot.Axis {
  const line = { stroke: () => colour("rule"), width: 1 };
  const stroke = (): string => colour("muted");
  return {
    stroke,
    font: FONT,
    labelFont: FONT,
    grid: line,
    ticks: { ...line, size: 4 },
    ...options,
  };
}

/** A chart that fills `box`, whose size the styles set, and follows the theme. */
export function chartIn(box: HTMLElement, options: ChartOptions, data: uPlot.AlignedData): uPlot {
  const chart = new uPlot({ ...options, width: 300, height: 150 }, data, box);
  new ResizeObserver(() => {
    if (box.clientWidth > 0) chart.setSize({ width: box.clientWidth, height: box.clientHeight });
  }).observe(box);
  onThemeChange(() => chart.redraw(false));
  return chart;
}

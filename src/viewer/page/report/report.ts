import type { Recording, ReportContents } from "../../protocol.js";
import { element, find, setTitle } from "../dom.js";
import { fromBase64 } from "../inflate.js";
import { duration } from "../units.js";
import { View } from "../view.js";
import { chartFigure, histogramFigure, tableFigure } from "./figures.js";
import { Reel } from "./reel.js";
import { Timeline } from "./timeline.js";

function thinningOf({ stride, scene }: Recording): string {
  if (stride === 1) return "";
  const spacing = duration(stride * scene.period);
  return ` The slider holds one output every ${spacing}; the figures count them all.`;
}

export function showReport(contents: ReportContents): void {
  const { title, description, recording, histograms, charts, tables } = contents;
  setTitle(title);
  if (recording === undefined) {
    find("#units").hidden = true;
    find("#help-button").hidden = true;
  } else {
    const view = new View(async () => fromBase64(recording.coast ?? ""));
    view.settings.adopt(recording.scene);
    new Timeline(new Reel(recording), view);
  }
  const figures = find("#figures");
  figures.hidden = false;
  figures.append(
    element("p", { className: "summary" }, description + (recording ? thinningOf(recording) : "")),
    ...histograms.map(histogramFigure),
    ...charts.map(chartFigure),
    ...tables.map(tableFigure),
  );
}

import type { Budget, Scene } from "../../protocol.js";
import { element, find, setText } from "../dom.js";
import type { Moment } from "../moment.js";
import type { Settings } from "../settings.js";
import { series } from "../theme.js";
import { brief, decimal, duration, signed } from "../units.js";

type Sensor = Scene["sensors"][number];

/** A sensor is marked as silent after this many of its scans, and some seconds. */
const SILENT_SCANS = 3;
const MIN_SILENT_SECONDS = 2;

/** The marks that the plan draws for each kind. */
const GLYPHS: Record<Sensor["kind"], string> = {
  position: "●",
  polar: "✕",
  track: "□",
  bearing: "╱",
  group: "◯",
  box: "▯",
  camera: "▯",
  pose: "◎",
};

function biasText({ kind }: Sensor, bias: Budget["sensors"][number]["bias"]) {
  const { x, y, range, azimuth, pitch, roll } = bias;
  const tilt = pitch || roll ? `, pitch ${signed(pitch, 2)}°, roll ${signed(roll, 2)}°` : "";
  if (!(x || y || range || azimuth)) return "–";
  if (kind === "bearing") return `${signed(azimuth, 2)}°${tilt}`;
  if (kind === "polar") return `${signed(range, 1)} m, ${signed(azimuth, 2)}°${tilt}`;
  if (kind === "box") return `${signed(x, 1)}, ${signed(y, 1)} px`;
  return `${signed(x, 1)} m E, ${signed(y, 1)} m N`;
}

function learntText({ kind }: Sensor, learnt: Required<Budget>["learnt"][number] = {}): string {
  const { period, pd, clutterPerScan, sigma = {}, clockOffset } = learnt;
  const figures: [string, number | undefined, string][] = [
    ["every ", period, " s"],
    ["±", sigma.position ?? sigma.range, kind === "box" ? " px" : " m"],
    ["±", sigma.azimuth, "°"],
    ["pd ", pd, ""],
    ["clutter ", clutterPerScan, ""],
    ["clock ", clockOffset || undefined, " s"],
  ];
  const known = figures.filter(([, value]) => value !== undefined);
  return known.map((parts) => parts.join("")).join(", ") || "–";
}

/** Each sensor's rate, age, innovations, bias and learnt figures, and the switch for its reports. */
export class SensorTable {
  private readonly body = find<HTMLTableSectionElement>("#sensors tbody");
  private listed = "";

  constructor(private readonly settings: Settings) {}

  show({ scene: { sensors }, frame, history }: Moment): void {
    // Rows last as long as the sensors do, so that a switch keeps the focus.
    if (JSON.stringify(sensors) !== this.listed) {
      this.listed = JSON.stringify(sensors);
      this.body.replaceChildren(...sensors.map((sensor, index) => this.rowOf(sensor, index)));
    }
    sensors.forEach((sensor, index) => {
      const [, learntCell, rateCell, ageCell, nisCell, gatedCell, biasCell] =
        this.body.rows[index].cells;
      const rate = history.rate(index, sensor.period);
      const age = frame.looks[index]?.age;
      const { reports, bias, innovations } = frame.budget?.sensors[index] ?? {};
      const limit = Math.max(SILENT_SCANS * sensor.period, MIN_SILENT_SECONDS);
      // Poses do not reach the loop, so only their rate is known.
      const isPose = sensor.kind === "pose";
      const isSilent = isPose ? rate === 0 : age === undefined || age > limit;
      const unheard = isSilent ? "none" : "–";
      setText(rateCell, rate === undefined ? "–" : `${brief(rate)}/s`);
      setText(ageCell, `${isSilent ? "⚠ " : ""}${age === undefined ? unheard : duration(age)}`);
      ageCell.classList.toggle("warning", isSilent);
      setText(nisCell, innovations?.count ? decimal(innovations.meanNis, 2) : "–");
      setText(
        gatedCell,
        reports && innovations && !isPose ? `${decimal(100 * innovations.gatedShare)}%` : "–",
      );
      setText(biasCell, bias ? biasText(sensor, bias) : "–");
      setText(learntCell, learntText(sensor, frame.budget?.learnt?.[index]));
    });
  }

  private rowOf({ name, kind }: Sensor, index: number): HTMLElement {
    const { hiddenSensors, onChange } = this.settings;
    const box = element("input", { type: "checkbox", checked: !hiddenSensors.has(name) });
    box.addEventListener("change", () => {
      if (box.checked) hiddenSensors.delete(name);
      else hiddenSensors.add(name);
      onChange();
    });
    const glyph = element("b", { className: "glyph", ariaHidden: "true" }, GLYPHS[kind]);
    glyph.style.color = `var(--${series(index)})`;
    const label = element(
      "label",
      { title: `${name} (${kind}): show its reports` },
      box,
      glyph,
      name,
    );
    const figures = [1, 2, 3, 4, 5].map(() => element("td", { className: "number" }));
    return element(
      "tr",
      {},
      element("td", { className: "text" }, label),
      element("td"),
      ...figures,
    );
  }
}

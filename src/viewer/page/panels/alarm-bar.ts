import type { Alarm } from "../../../watch/alarms.js";
import type { ShownTrack } from "../../packed-tracks.js";
import { element, find, setText } from "../dom.js";
import type { Moment } from "../moment.js";
import { decimal, degrees, duration, rangeText, type Units } from "../units.js";

/** The rest unfold on request, so that the bar leaves room for the plan. */
const MAX_LINES = 3;

function figuresOf(
  { range, bearing, cpa, tcpa }: ShownTrack,
  kind: Alarm["kind"],
  units: Units,
): string {
  if (range === undefined || bearing === undefined || kind === "lost-target") return "";
  const isClosing = kind === "collision" && cpa !== undefined && tcpa !== undefined && tcpa >= 0;
  const approach = isClosing ? `, CPA ${rangeText(cpa, units)} in ${duration(tcpa)}` : "";
  return `, ${rangeText(range, units)} at ${degrees(bearing)}${approach}`;
}

/** One alarm. A press selects its track. */
class Line {
  readonly text = element("button", { type: "button" });
  readonly root = element("div", {}, this.text);

  constructor(
    public alarm: Alarm,
    select: (track: number) => void,
    clear?: (id: string) => void,
  ) {
    this.text.addEventListener("click", () => {
      if (this.alarm.track !== undefined) select(this.alarm.track);
    });
    if (alarm.kind === "distress" && clear) this.root.append(clearButton(() => clear(alarm.id)));
  }
}

/** It takes two presses, since a beacon's last position goes with its alarm. */
function clearButton(clear: () => void): HTMLElement {
  const button = element("button", { type: "button", className: "clear" }, "Clear");
  button.addEventListener("click", () => {
    if (button.textContent === "Clear") setText(button, "Really clear?");
    else clear();
    button.focus();
  });
  button.addEventListener("blur", () => setText(button, "Clear"));
  return button;
}

/** The bar over the plan, which shows the list of alarms. */
export class AlarmBar {
  private readonly list = find("#hazards");
  private readonly more = find("#more-alarms");
  private lines: Line[] = [];
  private isUnfolded = false;

  /** A report cannot `clear`. */
  constructor(
    private readonly select: (track: number) => void,
    private readonly clear?: (id: string) => void,
  ) {
    this.more.addEventListener("click", () => {
      this.isUnfolded = !this.isUnfolded;
      this.fold();
    });
  }

  show({ frame: { alarms = [] }, tracks }: Moment, units: Units): void {
    // Lines are used again, so that a press is not lost to the next output.
    const before = new Map(this.lines.map((line) => [line.alarm.id, line]));
    const byNumber = new Map<number | undefined, ShownTrack>(
      tracks.map((each) => [each.track, each]),
    );
    this.lines = alarms.map((alarm) => {
      const { id, kind, priority, state, message } = alarm;
      const line = before.get(id) ?? new Line(alarm, this.select, this.clear);
      const track = byNumber.get(alarm.track);
      const figures = track ? figuresOf(track, kind, units) : "";
      before.delete(id);
      line.alarm = alarm;
      Object.assign(line.root.dataset, { priority, state });
      setText(line.text, (kind === "distress" ? "Distress: " : "") + message + figures);
      return line;
    });
    for (const { root } of before.values()) root.remove();
    for (const [place, { root }] of this.lines.entries()) {
      const there = this.list.children.item(place);
      if (there !== root) this.list.insertBefore(root, there);
    }
    find("#alarm").dataset.priority = alarms[0]?.priority ?? "";
    this.fold();
  }

  private fold(): void {
    const { lines, isUnfolded, more } = this;
    for (const [place, { root }] of lines.entries())
      root.hidden = !isUnfolded && place >= MAX_LINES;
    more.hidden = lines.length <= MAX_LINES;
    setText(more, isUnfolded ? "Fewer" : `${decimal(lines.length - MAX_LINES)} more`);
  }
}

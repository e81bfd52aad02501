import { find, setText, setTitle } from "./dom.js";
import { type Moment, withoutApproaches } from "./moment.js";
import { AlarmBar } from "./panels/alarm-bar.js";
import { BudgetPanel } from "./panels/budget.js";
import { showDetails } from "./panels/details.js";
import { SensorTable } from "./panels/sensors.js";
import { TrackTable } from "./panels/track-table.js";
import type { CoastSource } from "./plan/coast.js";
import { PlanView } from "./plan/plan-view.js";
import { Settings } from "./settings.js";
import { onShortcuts } from "./shortcuts.js";
import { clockTime } from "./units.js";

/** The plan and the panels, which a live page and a report share. */
export class View {
  onSettingsChange = (): void => {};
  readonly settings = new Settings(() => {
    this.onSettingsChange();
    this.render();
  });
  private readonly root = find("#view");
  private readonly plan: PlanView;
  private readonly alarms: AlarmBar;
  private readonly table = new TrackTable((track) => this.select(track));
  private readonly budget = new BudgetPanel();
  private readonly sensors = new SensorTable(this.settings);
  private moment: Moment | undefined;
  private selected: number | undefined;
  private isStale = false;

  constructor(coast: CoastSource, clearAlarm?: (id: string) => void) {
    this.alarms = new AlarmBar((track) => this.select(track), clearAlarm);
    this.plan = new PlanView(this.settings, coast, (track) => this.select(track));
    this.root.hidden = false;
    find("#timing").addEventListener("click", () => {
      this.unfold(!this.root.classList.contains("unfolded"));
    });
    find("#deselect").addEventListener("click", () => this.select(undefined));
    for (const tab of find("#tabs").querySelectorAll("button")) {
      tab.addEventListener("click", () => this.openTab(tab.value));
    }
    onShortcuts({
      n: () => this.table.step(1),
      p: () => this.table.step(-1),
      r: () => this.settings.toggle("reports"),
      h: () => this.settings.cycle("orientation"),
      v: () => this.settings.cycle("motion"),
      escape: () => this.select(undefined),
      "/": () => {
        this.openTab("tracks");
        find("#search").focus();
      },
    });
  }

  show(moment: Moment): void {
    const { scene, frame } = moment;
    if (this.moment === undefined) this.unfold(scene.showsTiming === true);
    this.moment = moment;
    this.settings.offer("truth", frame.truth !== undefined);
    this.settings.offer("map", Boolean(scene.tiles && scene.origin));
    this.settings.offer("coast", scene.origin !== undefined);
    this.settings.offer("reports", scene.sensors.length > 0);
    this.root.classList.toggle("tracks-only", frame.budget === undefined);
    this.root.classList.toggle("with-ship", scene.hasOwnShip === true);
    find("#timing").hidden = frame.budget === undefined;
    setTitle(scene.title);
    setText(find("#clock"), clockTime(frame.t, scene.period));
    this.render();
  }

  select(track: number | undefined): void {
    this.selected = track;
    if (track !== undefined) this.openTab("tracks");
    this.render();
    this.plan.reveal();
    this.table.reveal();
  }

  setStale(isStale: boolean): void {
    if (isStale === this.isStale) return;
    this.isStale = isStale;
    this.render();
  }

  render(): void {
    if (this.moment === undefined) return;
    const moment = this.isStale ? withoutApproaches(this.moment) : this.moment;
    const { selected } = this;
    const { units } = this.settings;
    this.alarms.show(moment, units);
    showDetails(moment, selected, units);
    this.plan.show(moment, selected);
    this.table.show(moment.tracks, selected, units);
    this.budget.show(moment);
    this.sensors.show(moment);
  }

  private unfold(isOpen: boolean): void {
    this.root.classList.toggle("unfolded", isOpen);
    find("#timing").setAttribute("aria-pressed", String(isOpen));
  }

  private openTab(name: string): void {
    this.root.dataset.tab = name;
    for (const tab of find("#tabs").querySelectorAll("button")) {
      tab.setAttribute("aria-pressed", String(tab.value === name));
    }
  }
}

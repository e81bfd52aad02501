import type { Domain, Scene } from "../protocol.js";
import { find } from "./dom.js";
import { store, stored } from "./storage.js";
import { UNITS, type Units, type UnitsName } from "./units.js";

export type Layer = "labels" | "vectors" | "ellipses" | "reports" | "truth" | "map";
export type Grid = "rings" | "graticule" | "none";

const TRAIL_SECONDS: Record<Domain, number> = { land: 120, sea: 600, air: 120, image: 2 };

const control = <Control extends Element>(name: string): Control =>
  find<Control>(`#layers [name=${name}]`);

/** The user's choices, which the controls hold. They are remembered apart for each domain. */
export class Settings {
  /** By name. */
  readonly hiddenSensors = new Set<string>();
  private readonly boxes = [...document.querySelectorAll<HTMLInputElement>("#layers input")];
  private readonly menus = [
    ...document.querySelectorAll<HTMLSelectElement>("#layers select, #units"),
  ];
  private domain: Domain | undefined;

  constructor(readonly onChange: () => void) {
    for (const input of [...this.boxes, ...this.menus]) {
      input.addEventListener("change", () => {
        store(this.keyOf(input), "checked" in input ? String(input.checked) : input.value);
        onChange();
      });
    }
  }

  get units(): Units {
    if (this.domain === "image") return UNITS.image;
    return UNITS[find<HTMLSelectElement>("#units").value as UnitsName];
  }

  get grid(): Grid {
    return control<HTMLSelectElement>("grid").value as Grid;
  }

  get trailSeconds(): number {
    return Number(control<HTMLSelectElement>("trailSeconds").value);
  }

  shows(layer: Layer): boolean {
    return control<HTMLInputElement>(layer).checked;
  }

  toggle(layer: Layer): void {
    control<HTMLInputElement>(layer).click();
  }

  /** Hides the switch of a layer that the run does not have. */
  offer(layer: Layer, isThere: boolean): void {
    (control(layer).parentElement as HTMLElement).hidden = !isThere;
  }

  /** Takes up what was chosen for this kind of scene, or else what suits it. */
  adopt({ domain, sensors }: Scene): void {
    if (domain === this.domain) return;
    this.domain = domain;
    find("#units").hidden = domain === "image";
    find("#layers [value=rings]").hidden = domain === "image";
    const suited: Record<string, string> = {
      units: domain,
      trailSeconds: String(TRAIL_SECONDS[domain]),
      grid: sensors.some(({ kind }) => kind === "polar") ? "rings" : "graticule",
    };
    for (const box of this.boxes) box.checked = stored(this.keyOf(box)) !== "false";
    for (const menu of this.menus) {
      menu.value = stored(this.keyOf(menu)) ?? "";
      if (menu.value === "") menu.value = suited[menu.name || menu.id];
    }
  }

  private keyOf({ name, id }: HTMLInputElement | HTMLSelectElement): string {
    return `decitrack.${this.domain}.${name || id}`;
  }
}

import type { Domain, Scene } from "../protocol.js";
import { find } from "./dom.js";
import { store, stored } from "./storage.js";
import { UNITS, type Units, type UnitsName } from "./units.js";

export type Layer = "labels" | "vectors" | "ellipses" | "reports" | "truth" | "map" | "coast";
export type ColourBy = "none" | "class" | "altitude";
/** The choices that mean nothing without own ship. */
type ShipMenu = "orientation" | "motion";
export type Grid = "rings" | "graticule" | "none";

const TRAIL_SECONDS: Record<Domain, number> = { land: 120, sea: 600, air: 120, room: 15, image: 2 };

/** In seconds. A tenth of an hour, so a line's length in miles is a tenth of the speed in knots. */
const PLOTTER_LEAD = 360;
const COLOURS: Record<Domain, ColourBy> = {
  land: "class",
  sea: "class",
  air: "altitude",
  room: "class",
  image: "none",
};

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
  private hasOwnShip = false;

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

  /** Undefined where the page is to choose. */
  get leadSeconds(): number | undefined {
    return Number(control<HTMLSelectElement>("leadSeconds").value) || undefined;
  }

  get colourBy(): ColourBy {
    return control<HTMLSelectElement>("colourBy").value as ColourBy;
  }

  get isHeadingUp(): boolean {
    return this.hasOwnShip && control<HTMLSelectElement>("orientation").value === "heading";
  }

  get isRelative(): boolean {
    return this.hasOwnShip && control<HTMLSelectElement>("motion").value === "relative";
  }

  /** Moves a menu on to its next choice. */
  cycle(name: ShipMenu): void {
    if (!this.hasOwnShip) return;
    const menu = control<HTMLSelectElement>(name);
    menu.selectedIndex = (menu.selectedIndex + 1) % menu.length;
    menu.dispatchEvent(new Event("change"));
  }

  shows(layer: Layer): boolean {
    return control<HTMLInputElement>(layer).checked;
  }

  toggle(layer: Layer): void {
    control<HTMLInputElement>(layer).click();
  }

  /** Hides the switch of a layer that the run does not have. */
  offer(layer: Layer | ShipMenu, isThere: boolean): void {
    (control(layer).parentElement as HTMLElement).hidden = !isThere;
  }

  /** Takes up what was chosen for this kind of scene, or else what suits it. */
  adopt({ domain, sensors, hasOwnShip = false }: Scene): void {
    if (domain === this.domain && hasOwnShip === this.hasOwnShip) return;
    this.domain = domain;
    this.hasOwnShip = hasOwnShip;
    this.offer("orientation", hasOwnShip);
    this.offer("motion", hasOwnShip);
    find("#units").hidden = domain === "image";
    find("#layers [value=rings]").hidden = domain === "image";
    const suited: Record<string, string> = {
      units: domain === "room" ? "si" : domain,
      trailSeconds: String(TRAIL_SECONDS[domain]),
      leadSeconds: String(hasOwnShip && domain === "sea" ? PLOTTER_LEAD : 0),
      colourBy: COLOURS[domain],
      orientation: "north",
      motion: "true",
      grid: hasOwnShip || sensors.some(({ kind }) => kind === "polar") ? "rings" : "graticule",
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

import { find } from "./dom.js";
import { store, stored } from "./storage.js";

const SERIES = 10;
const THEMES = ["light", "dark", "night"];
const STORED_AS = "decitrack.theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

/** A colour of styles/theme.css, for a canvas. */
export const colour = (name: string): string =>
  getComputedStyle(root).getPropertyValue(`--${name}`).trim();

/** The name of the colour of a sensor, a stage or a curve. */
export const series = (index: number): string => `series-${index % SERIES}`;

export function onThemeChange(listener: () => void): void {
  new MutationObserver(listener).observe(root, { attributeFilter: ["data-theme"] });
}

export function switchTheme(): void {
  root.dataset.theme = THEMES[(THEMES.indexOf(root.dataset.theme ?? "") + 1) % THEMES.length];
  store(STORED_AS, root.dataset.theme);
}

/** Follows the system's theme until the user chooses one. */
export function startTheme(): void {
  const apply = (): void => {
    root.dataset.theme = stored(STORED_AS) ?? (prefersDark.matches ? "dark" : "light");
  };
  apply();
  prefersDark.addEventListener("change", apply);
  find("#theme").addEventListener("click", switchTheme);
}

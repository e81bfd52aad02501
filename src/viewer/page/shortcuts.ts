/** Actions by their key, in lower case. */
export type Keys = Record<string, () => void>;

/** Runs a key's action while the focus is within `target`. */
export function onKeys(
  target: HTMLElement,
  keys: Keys,
  isForPage: (event: KeyboardEvent) => boolean = () => true,
): void {
  target.addEventListener("keydown", (event) => {
    const action = keys[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || !isForPage(event)) return;
    event.preventDefault();
    action();
  });
}

/** Keys that work anywhere, but for where they already mean something. */
export function onShortcuts(keys: Keys): void {
  onKeys(document.documentElement, keys, ({ target, key }) => {
    const owners = key === " " ? "button, summary, select, [type=checkbox], " : "";
    return !(target as Element).closest(`${owners}[type=search], dialog[open]`);
  });
}

// Everything from a feed reaches the page through these, as text and never as markup.

type Child = Node | string;

/** An element that index.html is known to hold. */
export function find<Found extends Element = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (found === null) throw new Error(`the page has no ${selector}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves unchanged text alone, so that a reader's selection lasts and nothing is announced twice. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A bar that fills a share of its track. */
export function bar(share: number, colour = "var(--accent)"): HTMLElement {
  const fill = element("i");
  fill.style.width = `${100 * Math.min(share || 0, 1)}%`;
  fill.style.background = colour;
  return element("span", { className: "bar" }, fill);
}

export type Facts = [term: string, value: Child | undefined][];

/** Fills a description list with the facts that have a value. */
export function showFacts(list: HTMLElement, facts: Facts): void {
  const known = facts.filter((fact): fact is [string, Child] => Boolean(fact[1]));
  while (list.children.length > 2 * known.length) list.lastElementChild?.remove();
  while (list.children.length < 2 * known.length) list.append(element("dt"), element("dd"));
  known.flat().forEach((content, index) => {
    if (typeof content === "string") setText(list.children[index], content);
    else list.children[index].replaceChildren(content);
  });
}

export function setTitle(title: string): void {
  setText(find("#title"), title);
  document.title = `${title} · decitrack`;
}

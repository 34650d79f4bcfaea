export const byId = <Type extends HTMLElement = HTMLElement>(id: string) =>
  document.getElementById(id) as Type;

/** Strings become text nodes. Nothing on this page is ever parsed as HTML. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', '', label);
  made.addEventListener('click', onClick);
  return made;
}

/** The number in a `data-` attribute of the event's target or an ancestor, or -1. */
export function numberUnder({ target }: Event, name: string): number {
  return Number((target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? -1);
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

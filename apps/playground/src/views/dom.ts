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

/** Selects the character of a text box at a line and a column, both from 1. */
export function pointAt(box: HTMLTextAreaElement, line: number, column: number): void {
  const lines = box.value.split('\n').slice(0, line);
  const before = [...(lines.pop() ?? '')].slice(0, column - 1).join('');
  const at = [...lines, before].join('\n').length;
  box.setSelectionRange(at, at + 1);
  box.focus();
}

/** Builds tabs from their names. Returns what sets them. */
export function tabs<Id extends string>(
  parent: HTMLElement,
  names: Record<Id, string>,
  onChange: (id: Id) => void,
): (id: Id) => void {
  const radios = Object.entries<string>(names).map(([value, name]) => {
    const radio = Object.assign(element('input'), { type: 'radio', name: parent.id, value });
    radio.addEventListener('change', () => onChange(value as Id));
    parent.append(element('label', '', radio, name));
    return radio;
  });
  return (id) => {
    for (const radio of radios) radio.checked = radio.value === id;
  };
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

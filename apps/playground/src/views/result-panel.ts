import type { Result } from '../protocol.js';
import { type View, viewNames } from '../state.js';
import { byId, element } from './dom.js';

/** Builds the choice of views. Returns what sets it. */
export function viewTabs(onChange: (view: View) => void): (view: View) => void {
  const radios = Object.entries(viewNames).map(([value, name]) => {
    const radio = Object.assign(element('input'), { type: 'radio', name: 'view', value });
    radio.addEventListener('change', () => onChange(value as View));
    byId('tabs').append(element('label', '', radio, name));
    return radio;
  });
  return (view) => {
    for (const radio of radios) radio.checked = radio.value === view;
  };
}

export function showResult({ text, failure }: Result): void {
  byId('result').textContent = failure ? `${failure.name}: ${failure.message}` : text;
  byId('result').classList.toggle('failed', !!failure);
  byId<HTMLButtonElement>('save').disabled = !text;
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(element('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

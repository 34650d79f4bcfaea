import type { Result } from '../protocol.js';
import { byId, element } from './dom.js';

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

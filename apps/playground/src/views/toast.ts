import { byId } from './dom.js';

let timer: ReturnType<typeof setTimeout> | undefined;

export function toast(message: string): void {
  byId('toast').textContent = message;
  clearTimeout(timer);
  timer = setTimeout(() => byId('toast').replaceChildren(), 5000);
}

/** Copies text, and says so. A browser may refuse, and then `otherwise` says what to do. */
export async function copy(text: string, done: string, otherwise: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    toast(otherwise);
  }
}

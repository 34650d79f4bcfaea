import { byId } from './dom.js';

const key = 'cborkit-theme';

export function setUpTheme(): void {
  const menu = byId<HTMLSelectElement>('theme');
  const apply = () => {
    document.documentElement.dataset.theme = menu.value;
  };
  menu.addEventListener('change', apply);
  try {
    menu.value = localStorage.getItem(key) ?? 'auto';
    menu.addEventListener('change', () => localStorage.setItem(key, menu.value));
  } catch {
    // Where storage is blocked, the choice lasts for this visit.
  }
  apply();
}

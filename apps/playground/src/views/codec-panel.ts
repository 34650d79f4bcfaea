import { type Choice, entries } from '../catalogue.js';
import { byId, element } from './dom.js';

/** Builds a switch for each plugin and preset. Returns what sets them all. */
export function codecPanel(onChange: (choice: Choice) => void): (choice: Choice) => void {
  const switches = entries.map(([name, { label, from, about, variants }]) => {
    const box = Object.assign(element('input'), { type: 'checkbox' });
    const line = element('div', 'switch', Object.assign(element('label', '', box, label), { title: about }));
    const menu = variants && element('select', '', ...variants.map((it) => new Option(it.label, it.id)));
    if (menu) {
      menu.setAttribute('aria-label', `${label} setting`);
      menu.addEventListener('change', () => {
        box.checked = true;
      });
      line.append(menu);
    }
    line.addEventListener('change', () => {
      const on = switches.filter((it) => it.box.checked);
      onChange(Object.fromEntries(on.map((it) => [it.name, it.menu?.value ?? ''])));
    });
    byId(
      from.startsWith('preset') ? 'presets' : variants || name === 'standardTags' ? 'plugins' : 'extras',
    ).append(line);
    return { name, box, menu };
  });

  return (choice) => {
    for (const { name, box, menu } of switches) {
      box.checked = choice[name] !== undefined;
      if (menu && box.checked) {
        menu.selectedIndex = Math.max(
          0,
          [...menu.options].findIndex(({ value }) => value === choice[name]),
        );
      }
    }
  };
}

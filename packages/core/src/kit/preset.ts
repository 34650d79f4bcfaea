import type { Extension, Extensions } from '../extension.js';

/**
 * Marks extensions as the parts of a preset. A conflict then names the preset, and `extend` replaces
 * none of its parts, unless they are `replaceable`: a collection of defaults is, and a protocol is not.
 *
 * @param name What the user calls to get the preset.
 * @param extensions Its parts.
 * @example
 * const tracking = () => preset('tracking', [positions(), strictFloat({ nan: 'refuse' })]);
 */
export function preset(name: string, extensions: Extensions, replaceable = false): Extension[] {
  const parts = ([extensions] as unknown[]).flat(Infinity) as Extension[];
  // A part that two presets share is still one extension.
  return parts.map((part) => ({ settings: part, ...part, partOf: name, replaceable }));
}

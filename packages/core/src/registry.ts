import { type Config, defaultConfig } from './config.js';
import type { ClassMapping, Extension, PredicateMapping } from './extension.js';
import type { FacetInput } from './facet.js';
import { addHooks, chainHooks, hookTables } from './hooks.js';
import { checkOptions, failConfig, isFunction, isObject, mapValues, optionRules } from './options.js';
import { own } from './own.js';
import { isArgument, isSimple, narrow } from './ranges.js';
import { isSame, type Listed, type Recipe } from './recipe.js';
import { seal } from './seal.js';

const isLimit = (value: unknown) => typeof value === 'number' && value >= 0;
const nameOf = ({ name, partOf }: Extension) => (partOf ? `${partOf} (its ${name})` : name);

/** Checks options and extensions, and resolves them into tables. */
export function resolveConfig([listed, options]: Recipe, readBack?: Config['readBack']): Config {
  const config = { ...defaultConfig(), ...hookTables(), readBack };
  const provided: FacetInput[] = [];
  const active: Listed[] = [];
  const claims = new Map<unknown, [owner: Listed, value: unknown]>();
  let replaced: Listed | undefined;

  for (const extension of [...listed, own({ name: 'options', options }) as Listed]) {
    const { name, settings, overrides } = extension;
    const isRepeat = (earlier: Listed) =>
      (settings && !overrides ? earlier.name === name && isSame(earlier.settings, settings) : false) ||
      (extension.source && earlier.source === extension.source);
    if (active.some(isRepeat)) continue;
    active.push(extension);

    const claim = <Value>(label: string, value: Value, isValid: unknown, key: unknown = label): Value => {
      if (!isValid) failConfig('invalid-extension', `${name}: ${label} is invalid`);
      const [owner, claimed] = claims.get(key) ?? [];
      if (owner && !(owner.name === name ? isSame : Object.is)(claimed, value)) {
        const mayReplace = overrides ? settings : owner.replaceable && owner.isOld && !extension.isOld;
        if (mayReplace && owner !== extension && owner.name === name) replaced = owner;
        else if (!overrides && !replaced) {
          failConfig(
            'conflict',
            `${nameOf(owner)} and ${nameOf(extension)} both claim ${label}: leave one out, make them agree, or mark the later with overrides: true`,
          );
        }
      }
      claims.set(key, [extension, value]);
      return value;
    };
    // Entries are copied, so that changing an extension later cannot change the codec.
    const copies = <Entry>(entries: readonly Entry[] = []) =>
      entries.map((entry) => Object.freeze(own(entry)));

    for (const entry of copies(extension.tags)) {
      claim(`tag ${entry.tag}`, entry, isArgument(entry.tag) && (entry.context || isFunction(entry.read)));
      (config.tags as Map<unknown, unknown>).set(narrow(entry.tag), entry);
    }
    copies(extension.simples).forEach((entry, index) => {
      // A method that a class instance inherits would be lost, and the value refused.
      const isValid = isSimple(entry.simple) && (entry.read || !isFunction(extension.simples?.[index].read));
      (config.simples as unknown[])[entry.simple] = claim(`simple value ${entry.simple}`, entry, isValid);
    });
    for (const entry of copies(extension.types) as Partial<ClassMapping & PredicateMapping>[]) {
      const key = entry.class?.prototype ?? entry.test;
      const isValid =
        key &&
        isFunction(entry.write) &&
        !(entry.class && entry.test) &&
        [undefined, 'instances', 'objects', 'all'].includes(entry.sees);
      (config.types as Map<unknown, unknown>).set(
        key,
        claim(`type ${entry.class?.name ?? 'test'}`, entry, isValid, key),
      );
    }
    for (const input of copies(extension.provides))
      provided.push(claim('provides', input, input.facet?.key, input));
    const rules = mapValues(optionRules, (rule) => (isObject(rule) ? (rule as string[]) : isLimit));
    rules.maxMemory = (value) => value === 'auto' || isLimit(value);
    for (const [key, value] of Object.entries(checkOptions(name, extension.options ?? {}, rules))) {
      if (value !== undefined)
        (config as Record<string, unknown>)[key] = claim(`options.${key}`, value, true);
    }
    addHooks(config, extension, claim);
    if (replaced) {
      // The list is shortened in place, so that a codec that extends this one does not meet it again.
      listed.splice(listed.indexOf(replaced), 1);
      return resolveConfig([listed, options], readBack);
    }
  }
  return seal(config, provided, (sealed) => chainHooks(sealed, active));
}

import { Tagged, type Writer } from '@cborkit/core';
import { defineOwn } from '@cborkit/core/kit';
import { conversions, toJSONOf } from './conversions.js';
import { containerOf, isInstance, isMapped, isObject, type Properties } from './kinds.js';

type Entry = [key: unknown, value: unknown];

/** Stands for the key of a place that has none, such as a set's member. No replacer is called for it. */
const noKey = /* @__PURE__ */ Symbol();

/**
 * Applies `toJSON` and the replacers to a whole value, depth first as `JSON.stringify` does. The value
 * itself is never changed. What occurs twice is converted once, so that sharing and cycles are kept.
 */
export function convert(root: unknown, writer: Writer, copies = new Map<unknown, object>()): unknown {
  const { config } = writer;
  const { usesToJSON, opensInstances, replacers } = config.facet(conversions);
  const jsons = new Map<object, unknown>();

  function visit(holder: object, key: unknown, given: unknown): unknown {
    let value = given;
    if (usesToJSON && isObject(given)) {
      const toJSON = toJSONOf(given);
      const kind = toJSON && containerOf(given);
      if (toJSON && (!kind || kind === 'object' || kind === 'array') && !isMapped(given, kind, config)) {
        if (!jsons.has(given)) jsons.set(given, toJSON.call(given, key === noKey ? '' : key));
        value = jsons.get(given);
      }
    }
    if (key !== noKey) for (const replace of replacers) value = replace.call(holder, key, value);
    return isObject(value) ? (copies.get(value) ?? copyOf(value)) : value;
  }

  function copyOf(value: Properties): object {
    const kind = containerOf(value);
    if ((!kind && !(opensInstances && isInstance(value))) || isMapped(value, kind, config)) return value;
    const isList = kind === 'array' || kind === 'pairs';
    const copy = isList
      ? (value as unknown as unknown[]).slice(0, 0)
      : kind === 'Map'
        ? new Map()
        : kind === 'Set'
          ? new Set()
          : kind === 'tagged'
            ? new Tagged(value.tag as number, 0)
            : {};
    const entries =
      kind === 'array' || kind === 'Set'
        ? [...(value as unknown as unknown[])].entries()
        : kind === 'Map' || kind === 'pairs'
          ? (value as unknown as Entry[])
          : kind === 'tagged'
            ? [['value', value.value]]
            : Object.entries(value);
    let isChanged = !kind;
    copies.set(value, copy);
    writer.enter();
    for (const [key, given] of entries) {
      let result: unknown;
      try {
        result = visit(
          value,
          kind === 'Set' || kind === 'tagged' ? noKey : kind === 'array' ? `${key}` : key,
          given,
        );
      } catch (error) {
        throw kind === 'tagged' ? error : writer.under(key, error);
      }
      const isSame = Object.is(result, given);
      isChanged ||= !isSame;
      if (kind === 'array') (copy as unknown[]).push(isSame ? given : (result ?? null));
      else if (kind === 'Set') (copy as Set<unknown>).add(result);
      else if (result === undefined && kind !== 'tagged' && (!isSame || replacers.length)) isChanged = true;
      else if (kind === 'Map') (copy as Map<unknown, unknown>).set(key, result);
      else if (isList) (copy as Entry[]).push([key, result]);
      else if ((key as string) in copy) defineOwn(copy, key as string, result);
      else (copy as Properties)[key as string] = result;
    }
    writer.leave();
    // What is unchanged stays itself, with whatever hidden marks it has.
    if (!isChanged) copies.set(value, value);
    return isChanged ? copy : value;
  }

  return visit({ '': root }, writer.depth ? noKey : '', root);
}

import type * as schemas from '@cborkit/schema';
import { valuesOf } from '../workloads/workload.js';
import { single } from './codecs.js';
import type { Contender } from './contender.js';

type Schema = schemas.Schema<unknown>;

/** The schema that someone would write for these values, all found at one place in a document. */
function derive(s: typeof schemas, values: unknown[]): Schema {
  const present = values.filter((value) => value !== null);
  if (present.length === 0) return s.null();
  if (present.length < values.length) return s.nullable(derive(s, present));
  const allAre = (type: string) => values.every((value) => typeof value === type);
  if (allAre('string')) return s.text();
  if (allAre('boolean')) return s.boolean();
  if (allAre('number')) return values.every(Number.isSafeInteger) ? s.int() : s.number();
  if (values.every(Array.isArray)) return s.array(derive(s, values.flat()));
  return deriveObject(s, values as Record<string, unknown>[]);
}

function deriveObject(s: typeof schemas, objects: Record<string, unknown>[]): Schema {
  const keys = keysInOrder(objects);
  if (keys.every((key) => /^\d+$/.test(key))) return s.record(derive(s, objects.flatMap(Object.values)));
  const fields = keys.map((key) => {
    const values = objects.filter((object) => Object.hasOwn(object, key)).map((object) => object[key]);
    const schema = derive(s, values);
    return [key, values.length < objects.length ? s.optional(schema) : schema];
  });
  return s.struct(Object.fromEntries(fields)) as Schema;
}

/** Every key, with an optional one placed after the key that it follows in the data. */
function keysInOrder(objects: object[]): string[] {
  const keys: string[] = [];
  for (const own of objects.map(Object.keys)) {
    for (const [index, key] of own.entries()) {
      if (!keys.includes(key)) keys.splice(keys.indexOf(own[index - 1]) + 1, 0, key);
    }
  }
  return keys;
}

const boundBy = (binder: () => Promise<typeof schemas.bind>) =>
  single(async (workload) => {
    const bind = await binder();
    return bind(derive(await import('@cborkit/schema'), valuesOf(workload) ?? []));
  });

export const schema: Record<string, Contender> = {
  schema: boundBy(async () => (await import('@cborkit/schema')).bind),
  'schema-compiled': boundBy(async () => (await import('@cborkit/schema/compile')).compile),
};

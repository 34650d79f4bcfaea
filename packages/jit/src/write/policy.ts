import type { ClassMapping, Config, PredicateMapping } from '@cborkit/core';

/** What generated code may write by itself, because no extension has to see it. */
export interface Policy {
  readonly text: boolean;
  readonly integers: boolean;
  readonly floats: boolean;
  readonly simples: boolean;
  readonly arrays: boolean;
  readonly objects: boolean;
}

/** The policy of a whole codec whose `object` hook includes `ours`. There is none if a hook has to see keys. */
export function policyOf({ write, types, simples, invalidText }: Config, ours: unknown): Policy | undefined {
  const mappings = [...types.values()] as Partial<ClassMapping & PredicateMapping>[];
  const seesKeys = write.key || write.text || write.checkKey || mappings.some(({ sees }) => sees === 'all');
  if (seesKeys || write.compareKeys || invalidText !== 'refuse') return;
  const mapsPlain = mappings.some(({ class: type, sees }) =>
    type ? [Object, Array].includes((type.prototype as object)?.constructor as never) : sees !== 'instances',
  );
  const isUnseen = !write.value;
  return {
    text: isUnseen && !write.checkText,
    integers: isUnseen,
    floats: isUnseen && !write.float && !write.checkFloat,
    simples: isUnseen && !simples.slice(20, 23).some(Boolean),
    arrays: isUnseen && !mapsPlain && !write.array,
    objects: isUnseen && !mapsPlain && write.object === ours,
  };
}

import { CborError, type Config, createDecoder, EncodeError } from '@cborkit/core';
import { custom, type Schema } from '@cborkit/schema';
import { lowererOf } from './encode/lowerers.js';
import { Lowering } from './encode/lowering.js';

import { matchOrThrow } from './match/report.js';
import { noMatch, Run } from './match/run.js';
import type { Rule } from './model.js';

let plainConfig: Config | undefined;

export const defaultConfig = (): Config => (plainConfig ??= createDecoder().config);

/** A rule as a schema. It reads with the validator's own matcher, so the two always agree. */
export function schemaOf<Value>(rule: Rule): Schema<Value> {
  return custom<Value>({
    expected: rule.name,
    test: () => true,
    check(value) {
      const lowering = new Lowering(defaultConfig());
      try {
        if (lowererOf(rule)(lowering, value) !== noMatch) return undefined;
      } catch (error) {
        // Only the codec that will write it can say whether what stands for `any` has a CBOR form.
        if (error instanceof EncodeError) return undefined;
        if (error instanceof CborError) return { message: error.message, path: [] };
        throw error;
      }
      return { message: lowering.refusal.message(), path: [...lowering.refusal.path].reverse() };
    },
    bind: ({ config }) => ({
      read: (reader) => matchOrThrow(new Run(reader, true, false, config), rule) as Value,
      write(value, writer) {
        const lowering = new Lowering(writer.config);
        const item = lowererOf(rule)(lowering, value);
        if (item !== noMatch) return writer.value(item);
        const { code, message, path } = lowering.refusal;
        throw path.reduce((error, key) => writer.under(key, error), new EncodeError(message(), { code }));
      },
    }),
  });
}

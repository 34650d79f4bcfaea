import { asBytes, type Writer, writeEntries } from '@cborkit/core';
import * as s from '@cborkit/schema';

function writePlain(value: unknown, writer: Writer): void {
  const bytes = asBytes(value);
  if (bytes) writer.plainBytes(bytes);
  else if (typeof value === 'string') writer.plainText(value);
  else if (Array.isArray(value)) {
    writer.array(value.length, value);
    for (const element of value) writePlain(element, writer);
    writer.leave();
  } else if (value instanceof Map) {
    const values = [...value.values()];
    writeEntries(writer, [...value.keys()], (index) => writePlain(values[index], writer), value, writePlain);
  } else writer.value(value);
}

/** COSE fixes which strings are bytes and which are text, and tags none, whatever `textTags()` does elsewhere. */
export const plain = <Value>(
  schema: s.Schema<Value>,
  expected: string,
  test: (value: unknown) => boolean,
): s.Schema<Value> =>
  s.custom<Value>({
    expected,
    test,
    bind(codec) {
      const { read, write } = s.bind(schema, codec);
      if (!codec.config.write.bytes) return { read, write };
      return { read, write: writePlain };
    },
  });

export const isBytes = (value: unknown): boolean => !!asBytes(value);

export const bytes = (): s.Schema<Uint8Array> => plain(s.bytes(), 'bytes', isBytes);

export const text = (): s.Schema<string> => plain(s.text(), 'text', (value) => typeof value === 'string');

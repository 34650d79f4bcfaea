import { defineTag } from '@cborkit/core';
import { extensionChecks } from '@cborkit/testkit';
import { expect, test } from 'vitest';

const run = (name, extension, example) =>
  extensionChecks({ extension: () => extension, examples: [example] })
    .find((check) => check.name === name)
    .run();

const reading = (read) => ({ name: 'subject', tags: [{ tag: 7, read }] });

test('what an extension makes must be charged', () => {
  const zeros = (charges) =>
    reading((reader) => {
      const size = reader.integer();
      if (charges) reader.charge(size);
      return new Uint8Array(size);
    });
  const example = { hex: 'c7 191000', value: new Uint8Array(4096), only: 'decode' };
  expect(() => run('wrong content', zeros(true), example)).not.toThrow();
  expect(() => run('wrong content', zeros(false), example)).toThrow(/made at least 4096 bytes/);
});

test('a LimitError must not be swallowed', () => {
  const swallowing = reading((reader) => {
    try {
      return reader.text();
    } catch (error) {
      if (error.name === 'LimitError') return '';
      throw error;
    }
  });
  const example = { hex: 'c7 6161', value: 'a', only: 'decode' };
  expect(() => run('wrong content', swallowing, example)).toThrow(/let a LimitError pass/);
});

test('a failure in the middle of writing must leave nothing behind', () => {
  class Note {}
  let nesting = 0;
  const write = (_, writer) => {
    writer.tagged(7, 'a'.repeat(++nesting));
    nesting--;
  };
  const example = { hex: 'c7 6161', value: new Note(), only: 'encode' };
  const sound = defineTag({ tag: 7, class: Note, encode: () => 'a' });
  expect(() => run('no shared state', sound, example)).not.toThrow();
  expect(() => run('no shared state', { name: 'subject', types: [{ class: Note, write }] }, example)).toThrow(
    /failed midway/,
  );
});

test('a table may stay in the context until the item ends', () => {
  const counting = reading((reader) => {
    reader.context.seen ??= [];
    return reader.context.seen.push(reader.value());
  });
  expect(() =>
    run('one item', counting, { hex: '82 c700 c700', value: [1, 2], only: 'decode' }),
  ).not.toThrow();
});

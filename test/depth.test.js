// Frames are largest before the engine optimises, so each shape gets a new process and the built packages.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { root } from '../scripts/workspace.js';

const program = `
  import { createCodec } from '@cborkit/core';
  import { standardTags } from '@cborkit/tags';
  const [level, extensions] = process.argv.slice(1);
  const codec = createCodec({ extensions: extensions === 'tags' ? standardTags() : [] });
  const bytes = Buffer.from(level.repeat(codec.config.maxDepth) + '00', 'hex');
  console.log(bytes.equals(codec.encode(codec.decode(bytes))));
`;

const levels = [
  ['arrays', '81'],
  ['text keys', 'a16161'],
  ['keys that look like indexes', 'a16130'],
  ['short integer keys', 'a100'],
  ['long integer keys', 'a200001864'],
  ['byte string keys', 'a241000040'],
];

test.each(levels)('the stack holds the default depth of %s, both ways', (_, level) => {
  for (const extensions of ['none', 'tags']) {
    const args = ['--input-type=module', '--eval', program, level, extensions];
    expect(execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' })).toBe('true\n');
  }
});

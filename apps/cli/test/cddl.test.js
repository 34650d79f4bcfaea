import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateTypeScript, parseCddl } from '@cborkit/cddl';
import { describe, expect, test } from 'vitest';
import { describeData } from '#test/data';
import { directory, expectFailure, file, linesOf, run, textOf } from './run.js';

const schema = `reading = { sensor => tstr, position => point } ; Zoë's
point = [x: int, y: int]
sensor = 1
position = 2
`;
file('reading.cddl', schema);
const good = 'a2 016161 02820304';
const bad = 'a2 016161 028203f6';

describe.concurrent('validate --cddl', () => {
  test('checks each item, and says where in the input and the schema one fails', async () => {
    expect(await textOf('validate --cddl reading.cddl', `${good} ${good}`)).toContain('valid, 2 items');
    const message = /item 2: .* at offset 15 in \$\[2\]\[1\] \(rule point at reading.cddl:2\)/;
    await expectFailure('validate --cddl reading.cddl', `${good} ${bad}`, 3, message);
  });

  test('takes a rule, and suggests one', async () => {
    expect(await textOf('validate --cddl reading.cddl --rule point 820304')).toContain('valid');
    await expectFailure('validate --cddl reading.cddl --rule pont 820304', '', 2, /did you mean point/);
    await expectFailure('validate --rule point 820304', '', 2, /--rule needs --cddl/);
  });

  test.each([
    ['marked', `\ufeff${schema.replaceAll('\n', '\r\n')}`],
    ['utf-16', Buffer.from(`\ufeff${schema}`, 'utf16le')],
  ])('reads a schema saved as %s', async (name, content) => {
    expect(await textOf(['validate', '--cddl', file(name, content)], good)).toContain('valid');
  });

  test('joins files, and finds modules beside the importer', async () => {
    mkdirSync(join(directory, 'schemas'));
    file('schemas/geo.cddl', 'place = [uint]');
    file('schemas/main.cddl', 'trip = [place, name]\n;# import geo\n');
    file('name.cddl', 'name = tstr');
    expect(await textOf('validate --cddl schemas/main.cddl --cddl name.cddl', '82 8101 60')).toContain(
      'valid',
    );
  });

  test.each([
    ['a = nothing', /:1:5: .*--allow-undefined/, '--allow-undefined'],
    [
      'a = tstr .abnf "x"',
      /\.abnf is not supported; to check the rest, use --skip-controls/,
      '--skip-controls',
    ],
    ['a = tsr', /did you mean tstr\? \[/, '--allow-undefined'],
  ])('refuses %s, unless told to go on', async (text, message, option) => {
    const args = ['validate', '--cddl', file(`${text.replace(/\W/g, '')}.cddl`, text), '6161'];
    await expectFailure(args, '', 2, message);
    expect(await textOf([...args, option])).toContain('valid');
  });

  test.each([
    ['latin.cddl', Buffer.from(schema, 'latin1'), 2, /latin.cddl: .*save the schema as UTF-8/],
    ['long.cddl', ' '.repeat(3e6), 3, /max-length/],
  ])('refuses %s', (name, content, status, message) =>
    expectFailure(['validate', '--cddl', file(name, content), '00'], '', status, message),
  );
});

describe.concurrent('diag --cddl', () => {
  test('names the fields in comments, which from-diag passes over', async () => {
    const text = await textOf('diag --cddl reading.cddl', good);
    expect(text).toBe('{/ sensor / 1: "a", / position / 2: [/ x / 3, / y / 4]}\n');
    expect(await textOf('from-diag -t hex', text)).toBe(`${good.replaceAll(' ', '')}\n`);
  });

  test('prints an item that does not match, and says why it has no names', async () => {
    const { stdout } = await expectFailure('diag --cddl reading.cddl', bad, 3, /found null/);
    expect(stdout).toBe('{1: "a", 2: [3, null]}\n');
  });
});

describe.concurrent('cddl', () => {
  test('writes the module, and --check compares without writing', async () => {
    const path = join(directory, 'out.ts');
    await expectFailure('cddl reading.cddl -o out.ts --check', '', 1, /does not exist/);
    expect(existsSync(path)).toBe(false);
    await textOf('cddl reading.cddl -o out.ts');
    const written = readFileSync(path, 'utf8');
    expect(written).toBe(generateTypeScript(parseCddl(schema)));
    file('out.ts', written.replaceAll('\n', '\r\n'));
    expect(await textOf('cddl reading.cddl -o out.ts --check')).toBe('out.ts: up to date\n');
    file('out.ts', `${written}//`);
    await expectFailure('cddl reading.cddl -o out.ts --check', '', 1, /out of date/);
    expect(readFileSync(path, 'utf8')).toBe(`${written}//`);
  });

  test('takes rules and a runtime, and warns of what it leaves out', async () => {
    const text = await textOf('cddl reading.cddl --rule point --runtime cborkit/cddl/runtime');
    expect(text).toContain("from 'cborkit/cddl/runtime'");
    expect(text.match(/export type \w+/g)).toEqual(['export type Point']);
    expect(await run('cddl', 'a = int\nb = c')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning: stdin:2:5'),
    });
  });

  test('never writes over its schema, and --check needs a file', async () => {
    await expectFailure('cddl reading.cddl -o ./reading.cddl', '', 2, /is the schema/);
    await expectFailure('cddl reading.cddl --check', '', 2, /needs --output/);
  });
});

describeData('cddl', 'real schemas on the command line', (data) => {
  test('a Cardano transaction validates, and is shown with its names', async () => {
    const [conway, transaction] = ['conway.cddl', 'golden/conway-tx.cbor'].map((name) =>
      data.path('real/cardano', name),
    );
    const args = ['--cddl', conway, '--rule', 'transaction', transaction];
    expect(await textOf(['validate', ...args])).toContain('valid, 1 item');
    expect((await linesOf(['diag', ...args]))[0]).toContain('/ transaction_id /');
  });
});

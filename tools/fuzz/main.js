// Feeds mutated input to the built packages. SECURITY.md says what counts as a bug.
import { inspect, parseArgs } from 'node:util';
import { fuzz, targets } from './run.js';

const names = Object.keys(targets);
const usage = `Usage: npm run fuzz -- [--count N] [--seed N] [--from N] [--target NAME]...
  --count   cases for each target (default 20000)
  --seed    default: a new one for each run
  --from    the number of the first case (default 0)
  --target  ${names.join(', ')}`;

function readArguments() {
  try {
    const { count, seed, from, target } = parseArgs({
      options: {
        count: { type: 'string', default: '20000' },
        seed: { type: 'string', default: `${Math.floor(Math.random() * 2 ** 32)}` },
        from: { type: 'string', default: '0' },
        target: { type: 'string', multiple: true, default: names },
      },
    }).values;
    if (![count, seed, from].every((value) => /^\d+$/.test(value)))
      throw new Error('N must be a whole number');
    const unknown = target.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new Error(`unknown target ${unknown}`);
    return { chosen: target, count: +count, seed: +seed, from: +from };
  } catch (error) {
    console.error(`${error.message}\n${usage}`);
    process.exit(2);
  }
}

const { chosen, ...range } = readArguments();
// Stack traces take most of a refusal's time, so only a replay has them.
if (range.count > 1) Error.stackTraceLimit = 0;

const printRow = (name, ...cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => `${cell}`.padStart(10)).join(''));
let cases = 0;
let failures = 0;
console.log(`seed ${range.seed}`);
printRow('target', 'accepted', 'refused', 'codes', 'failed');
for (const name of chosen) {
  const { accepted, refused, failed, codes, bugs } = fuzz(targets[name], range);
  cases += accepted + refused + failed;
  failures += failed;
  printRow(name, accepted, refused, codes.size, failed);
  for (const { index, input, error } of bugs.values()) {
    console.error(`\n${inspect(error)}\ninput: ${Buffer.from(input).toString('hex')}`);
    console.error(
      `replay: npm run fuzz -- --target ${name} --seed ${range.seed} --from ${index} --count 1\n`,
    );
  }
}
console.log(`${cases} cases, ${failures} failed`);
process.exitCode = failures ? 1 : 0;

// Times an import and the first calls in a process that has loaded nothing else. Prints the times as JSON.
import { readFileSync } from 'node:fs';

const [specifier, base] = process.argv.slice(2);
const bytes = new Uint8Array(readFileSync(`${base}.cbor`));
const value = JSON.parse(readFileSync(`${base}.json`, 'utf8'));

const start = performance.now();
const { encode, decode } = await import(specifier);
const imported = performance.now();
const result = decode(bytes);
const decoded = performance.now();
const output = encode(value);
const encoded = performance.now();

if (result.items.length !== value.items.length || output.length < bytes.length) process.exit(1);
console.log(
  JSON.stringify({
    import: imported - start,
    'first decode': decoded - imported,
    'first encode': encoded - decoded,
  }),
);

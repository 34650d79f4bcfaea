import { isDeepStrictEqual } from 'node:util';
import { attempt, check, must, sameBytes } from '../verdict.js';

/** What was read may be refused by the writer. Once written, it must read back and be written alike. */
export const staysStable = (codec) => (bytes) => {
  const value = codec.decode(bytes);
  const { value: written } = attempt(() => codec.encode(value));
  if (!written) return value;
  const again = must('reading what was written', () => codec.encode(codec.decode(written)));
  check(sameBytes(written, again), 'a second round trip changes nothing');
  return value;
};

/** For forms with one encoding of each value: whatever is accepted is written back byte for byte. */
export const staysExact = (codec) => (bytes) => {
  const value = codec.decode(bytes);
  const written = must('writing what was read', () => codec.encode(value));
  check(sameBytes(bytes, written), 'the same bytes are written back');
};

/** Two ways to do one thing give the same value, or the same error. */
export function agree(claim, first, second) {
  const [a, b] = [attempt(first), attempt(second)];
  const summary = ({ value, error }) => (error ? [error.name, error.code, error.offset] : { value });
  check(isDeepStrictEqual(summary(a), summary(b)), claim);
  if (a.error) throw a.error;
  return a.value;
}

import type { Problem } from '../protocol.js';

export function problemOf(error: unknown): Problem {
  const { name, message, offset, line, column } = error as Problem;
  return { name, message, offset, line, column };
}

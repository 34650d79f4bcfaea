import { createEncoder } from '@cborkit/core';
import { diagnose } from '@cborkit/diagnostic';

const lenient = createEncoder({ invalidText: 'replace' });

/** Text in quotes, with nothing in it that could hide or reorder what is around it. */
export const quote = (text: string): string => diagnose(lenient.encode(text), { ascii: false });

import * as s from '@cborkit/schema';
import { coseKey } from './schema.js';
import type { CoseKey } from './types.js';

export const coseKeySet = (): s.Schema<CoseKey[], readonly CoseKey[]> => s.array(coseKey(), { min: 1 });

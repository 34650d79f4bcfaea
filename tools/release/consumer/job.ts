// The main job, across packages. It has no Node types, which the declarations must not need.
import { createCodec } from '@cborkit/core';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { decodeSequence } from '@cborkit/stream';
import { cborToJson, decode, diagnose, encode, jsonToCbor, standardCodec } from 'cborkit';

function same(actual: string, expected: string): void {
  if (actual !== expected) throw new Error(`expected ${expected}, got ${actual}`);
}

const json = '{"town":"Tromsø","serial":18446744073709551615,"readings":[-3.5,null]}';
same(cborToJson(encode(decode(jsonToCbor(json)))), json);
same(diagnose(encode([new Date(1000), Uint8Array.of(1)])), "[1(1), h'01']");
same(diagnose(createCodec({ extensions: [dagCbor()] }).encode({ bb: 1, c: 2 })), '{"c": 2, "bb": 1}');

const Reading = s.struct({ town: s.text(), at: s.instance(Date) });
const readings = s.bind(Reading, standardCodec);
const bytes = compile(Reading, standardCodec).encode({ town: 'Tromsø', at: new Date(0) });
const [reading] = decodeSequence(bytes, readings);
same(`${reading.town} ${reading.at.getUTCFullYear()}`, 'Tromsø 1970');

// @ts-expect-error: the types are inferred, and have not decayed to `any`.
reading.town satisfies number;

console.log('done');

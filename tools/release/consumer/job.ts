// The main job, across packages. It has no Node types, which the declarations must not need.
import { createCodec, type ErrorCode, type LimitError } from '@cborkit/core';
import { classMapping } from '@cborkit/core/kit';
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

decode<Date>(encode(reading.at)).getTime();
classMapping(Date, (date, writer) => writer.number(date.getTime()));
new Response(s.bind(s.bytes()).decode(encode(bytes)));

// The codes of the core and of a plugin are both declared, each under its class.
type Declared<Code> = Code extends unknown ? (string extends Code ? never : Code) : never;
['max-depth', 'max-bignum-size'] satisfies Declared<LimitError['code']>[];
// @ts-expect-error: this code belongs to another class.
['cycle'] satisfies Declared<ErrorCode<'LimitError'>>[];

console.log('done');

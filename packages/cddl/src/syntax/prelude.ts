import { parseFile } from './parser.js';
import type { Definition } from './tree.js';

// The names of RFC 8610, appendix D. Where the RFC has a choice that one type covers, that type stands here.
const text = `
any = #  uint = #0  nint = #1  int = -0x10000000000000000..0xffffffffffffffff
bstr = #2  bytes = #2  tstr = #3  text = #3
float16 = #7.25  float32 = #7.26  float64 = #7.27  float16-32 = #7.26  float32-64 = #7.27  float = #7.27
false = #7.20  true = #7.21  bool = false / true  nil = #7.22  null = #7.22  undefined = #7.23
number = int / float  tdate = #6.0(tstr)  time = #6.1(number)
biguint = #6.2(bstr)  bignint = #6.3(bstr)  bigint = biguint / bignint
integer = int / bigint  unsigned = uint / biguint
decfrac = #6.4([e10: int, m: integer])  bigfloat = #6.5([e2: int, m: integer])
eb64url = #6.21(any)  eb64legacy = #6.22(any)  eb16 = #6.23(any)  encoded-cbor = #6.24(bstr)
uri = #6.32(tstr)  b64url = #6.33(tstr)  b64legacy = #6.34(tstr)  regexp = #6.35(tstr)
mime-message = #6.36(tstr)  cbor-any = #6.55799(any)`;

let parsed: ReadonlyMap<string, Definition> | undefined;

export function prelude(): ReadonlyMap<string, Definition> {
  parsed ??= new Map(parseFile(text, 'prelude', []).definitions.map((rule) => [rule.name, rule]));
  return parsed;
}

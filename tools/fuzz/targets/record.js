import * as s from '@cborkit/schema';

const Tree = s.tuple([s.int8(), s.array(s.lazy(() => Tree))]);

/** A schema with most kinds of destination. */
export const Record = s.struct({
  id: s.uint64(),
  hash: s.bytes(2),
  at: s.optional(s.tagged(1, s.number())),
  shapes: s.nullable(
    s.array(
      s.union([
        s.struct({ type: s.literal('dot'), r: s.float32() }),
        s.struct({ type: s.literal('label'), text: s.text() }),
      ]),
    ),
  ),
  pair: s.field(s.struct({ n: s.uint8(), name: s.optional(s.text()) }, { as: 'array' }), {
    key: -1,
    optional: true,
  }),
  inner: s.optional(s.embedded(s.record(s.anyInt()))),
  tree: s.optional(Tree),
  kept: s.optional(s.map(s.any(), s.raw())),
  signed: s.optional(s.withBytes(s.array(s.uint8()))),
  others: s.rest(),
});

import type { State } from './state.js';

export const examples: Record<string, Partial<State>> = {
  'Sensor report': {
    choice: { standardTags: '' },
    source: `# Diagnostic notation: JSON, plus bytes,
# tags and keys of any type.
{
  "station": "Harbour north",
  "id": 37(h'5c1e7a0493b24d6f
             8a7702c4e19b36d0'),
  "at": 1(1767225600),
  "celsius": [4.5, 4.25, -0.1],
  "pulses": 18446744073709551616,
  "charging": true,
  "fault": null,
}`,
  },
  'JSON document': {
    view: 'diagnostic',
    source: `{
  "order": 9007199254740993,
  "customer": "Zoë",
  "lines": [
    { "sku": "tea-04", "price": 3.5 },
    { "sku": "mug-11", "price": 12.99 }
  ]
}`,
  },
  'Passkey public key': {
    choice: { ctap2: '' },
    source: `a5 0102 0326 2001
21 5820 # x
  6b17d1f2e12c4247f8bce6e563a440f2
  77037d812deb33a0f4a13945d898c296
22 5820 # y
  4fe342e2fe1a7f9b8ee7eb4a7c0f9e16
  2bce33576b315ececbb6406837bf51f5`,
  },
  'COSE message with claims': {
    choice: { cose: '' },
    embedded: true,
    source: `17([
  / protected / <<{1: 4}>>,
  / unprotected / {4: 'door-1'},
  / claims / <<{
    1: "gate.example",
    4: 1767225600,
  }>>,
  / a made-up MAC / h'8f3a61c0d27e4b95',
])`,
  },
  'DAG-CBOR link': {
    choice: { dagCbor: '' },
    source: `{
  "name": "empty file",
  "content": 42(h'00 01 55 12 20
    e3b0c44298fc1c149afbf4c8996fb924
    27ae41e4649b934ca495991b7852b855'),
}`,
  },
  'Kubernetes object': {
    choice: { kubernetes: '' },
    source: `55799({
  'data': {'token': 22('open sesame')},
  'kind': 'Secret',
  'apiVersion': 'v1',
})`,
  },
  'Shared values and strings': {
    choice: { sharedValues: '', stringRefs: '' },
    source: `# 25(n) is the string with index n, and
# 29(n) the value marked 28 with index n.
256([
  28({"city": "Bergen"}),
  29(0),
  {25(0): "Oslo"},
])`,
  },
  'Records of cbor-x': {
    choice: { records: '' },
    source: `[
  57343([57344, ["id", "name"], 1, "Ada"]),
  57344([2, "Grace"]),
]`,
  },
  'Not deterministic': {
    choice: { deterministic: 'write' },
    view: 'encoded',
    source: `# Set Deterministic to "bytewise keys"
# to have this refused.
{_ "b": 1_1, "a": (_ "chu", "nks"), 10: 1.5_3}`,
  },
  'Checked against CDDL': {
    source: `# Change 7 to 24, and it fails.
{1: "Harbour north",
 2: [[6, 4.5], [7, 4.25]]}`,
    cddl: `report = {
  &(station: 1) => tstr,
  &(readings: 2) => [+ reading],
}
; The temperature at a full hour.
reading = [hour: 0..23, celsius: float]`,
  },
  'Sequence, in base64': { source: 'oWF0AaFhdAKhYXQD' },
  'Duplicate key': { source: 'a2 64726f6c65 6475736572\n   64726f6c65 6561646d696e' },
  'Cut-off message': { source: 'a2 626964 1903e8\n   646e6f7465 6b68656c6c6f' },
};

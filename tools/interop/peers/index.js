// A peer has a `name` and a `start(folder)` that throws `MissingPeer`, or gives its `version` and an
// `exchange(requests)`. A request is `{ item, hex }`, with cborkit's bytes. Its reply holds `read`, the
// item that the peer found in those bytes; `written`, the peer's own bytes for the item; and
// `bytewise` or `length-first` for each deterministic mode that the peer has.
import { cborg, cborX } from './javascript.js';
import { cbor2, fxamacker } from './processes.js';

export const peers = [cbor2, fxamacker, cborg, cborX];

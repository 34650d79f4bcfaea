export { decodeStream } from './decode-stream.js';
export type { Entered } from './nested-parser.js';
export type { AbortOptions, PushOptions, StreamOptions } from './options.js';
export { PieceWriter } from './piece-writer.js';
export { PushDecoder } from './push.js';
export { StreamReader } from './reader.js';
export { decodeSequence, encodeSequence, encodeStream } from './sequence.js';
export type { ByteSource, FileLike } from './source.js';
export { decoderStream, encoderStream } from './transform.js';

import { decode } from '@cborkit/core';

/**
 * Every case of the RFC 8949 suites, given the `data` of `describeData('rfc8949', ...)`.
 * `decoded` is the expected value as `decodeSuite` reads it from the suite's file.
 */
export function rfcVectors(data, decodeSuite = decode) {
  return data.list('.cbor').flatMap((file) => {
    /** @type {any} */
    const suite = decodeSuite(data.bytes(file));
    return suite.tests.map((vector) => ({
      roundtrip: true,
      fail: suite.fail ?? false,
      encodeOptions: suite.encodeOptions,
      ...vector,
      title: `${file}: ${vector.description}`,
    }));
  });
}

import * as s from '@cborkit/schema';
import type { Settings } from './settings.js';

/** The statement of each format of WebAuthn sections 8.2 to 8.9. `x5c` holds DER certificates, the leaf first. */
export interface AttestationStatements {
  packed: { alg: number; sig: Uint8Array; x5c?: Uint8Array[] };
  tpm: {
    ver: string;
    alg: number;
    x5c: Uint8Array[];
    sig: Uint8Array;
    certInfo: Uint8Array;
    pubArea: Uint8Array;
  };
  'android-key': { alg: number; sig: Uint8Array; x5c: Uint8Array[] };
  'android-safetynet': { ver: string; response: Uint8Array };
  'fido-u2f': { x5c: Uint8Array[]; sig: Uint8Array };
  none: Record<string, never>;
  apple: { x5c: Uint8Array[] };
  'apple-appattest': { x5c: Uint8Array[]; receipt: Uint8Array };
  /** `isStatementOf` gives each `attStmt` its type. */
  compound: { fmt: string; attStmt: unknown }[];
}

export type Format = keyof AttestationStatements;

function simpleStatements(): {
  [Name in Exclude<Format, 'compound'>]: s.Schema<AttestationStatements[Name], unknown>;
} {
  const [alg, sig, x5c] = [s.int(), s.bytes(), s.array(s.bytes(), { min: 1 })];
  return {
    packed: s.struct({ alg, sig, x5c: s.optional(x5c) }),
    tpm: s.struct({ ver: s.text(), alg, x5c, sig, certInfo: s.bytes(), pubArea: s.bytes() }),
    'android-key': s.struct({ alg, sig, x5c }),
    'android-safetynet': s.struct({ ver: s.text(), response: s.bytes() }),
    'fido-u2f': s.struct({ x5c: s.array(s.bytes(), { min: 1, max: 1 }), sig }),
    none: s.struct({}),
    apple: s.struct({ x5c }),
    'apple-appattest': s.struct({ x5c, receipt: s.bytes() }),
  };
}

/** A map of `fmt`, the `attStmt` of that format, and `more` fields. */
function formatted<More extends s.Shape>(known: Record<string, s.Schema>, more: More) {
  const object = (fmt: s.Schema<string>, attStmt: s.Schema) => s.struct({ fmt, attStmt, ...more });
  const isOther = (fmt: unknown) =>
    typeof fmt === 'string' && fmt !== 'compound' && !Object.hasOwn(known, fmt);
  // Otherwise a faulty statement of a known format would be written as one of an unknown format.
  const otherFormat = s.transform(s.text(), {
    expected: 'the name of a format',
    test: isOther,
    decode(fmt) {
      if (!isOther(fmt)) throw new Error('a compound statement cannot hold another');
      return fmt;
    },
    encode: (fmt) => fmt,
  });
  return s.union([
    ...Object.entries(known).map(([fmt, attStmt]) => object(s.literal(fmt), attStmt)),
    object(otherFormat, s.union([s.record(s.any()), s.array(s.any())])),
  ]);
}

/**
 * The client puts a compound statement together, so the four levels that CTAP2 allows hold for each part
 * as it would stand alone. The two levels around the parts are not counted.
 */
const uncounted = (parts: s.Schema) =>
  s.custom({
    expected: 'an array of statements',
    test: Array.isArray,
    bind(codec) {
      const { read, write } = s.bind(parts, codec);
      return {
        read(reader) {
          reader.leave();
          reader.leave();
          const statements = read(reader);
          reader.enter();
          reader.enter();
          return statements;
        },
        write,
      };
    },
  });

/** WebAuthn section 6.5.4, with `authData` as bytes. */
export function attestationObject({
  strict,
}: Settings): s.Schema<{ fmt: string; attStmt: unknown; authData: Uint8Array }> {
  const simple = simpleStatements();
  const parts = s.array(formatted(simple, {}), { min: 1 });
  return formatted({ ...simple, compound: strict ? uncounted(parts) : parts }, { authData: s.bytes() });
}

/**
 * Whether one part of a compound statement is of a format, whose fields it has then been checked to have.
 *
 * @param statement An element of a compound `attStmt`.
 * @param format The name of a format.
 * @example
 * if (isStatementOf(part, 'packed')) part.attStmt.sig;
 */
export const isStatementOf = <Name extends Format>(
  statement: { fmt: string; attStmt: unknown },
  format: Name,
): statement is { fmt: Name; attStmt: AttestationStatements[Name] } => statement.fmt === format;

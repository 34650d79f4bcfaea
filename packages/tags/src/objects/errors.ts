import type { Extension, Reader, Writer } from '@cborkit/core';
import { defineOwn } from '@cborkit/core/kit';
import { builtinMappings } from '../classes.js';
import { writeParts } from '../content.js';
import { withGenericObjects } from './generic.js';

/** An error, with the stack trace that the engine records for it. */
const errorCost = 1024;

/** The properties that are written beside the name and the message. */
const details = ['cause', 'errors', 'name'];

// Other languages write any class in tag 27, so only these names are taken for errors.
const isErrorName = (name: unknown): name is string =>
  typeof name === 'string' && /(Error|Exception)$/.test(name);

/**
 * Tag 27: an `Error`, with its name, message and cause, and the `errors` of an `AggregateError`.
 * The stack and other properties are not written.
 * @example
 * const codec = createCodec({ extensions: [errors()] });
 * codec.decode(codec.encode(new RangeError('too far'))); // a RangeError
 */
export const errors = (): Extension[] =>
  withGenericObjects({ name: 'errors', types: builtinMappings(Error, write) }, build);

function write(error: Error, writer: Writer): void {
  const name = `${error.name}`;
  const more: Record<string, unknown> = Object.create(null);
  if (Object.hasOwn(error, 'cause')) more.cause = error.cause;
  const hasErrors = name === 'AggregateError' && Object.hasOwn(error, 'errors');
  if (hasErrors) more.errors = (error as AggregateError).errors;
  // An error that only has that name must not come back with a list of errors.
  const namesClass = name === 'AggregateError' ? hasErrors : isErrorName(name);
  if (!namesClass) more.name = name;
  const parts = [
    namesClass ? name : 'Error',
    `${error.message}`,
    ...(Object.keys(more).length ? [more] : []),
  ];
  writeParts(
    writer,
    27,
    parts,
    (part) => (typeof part === 'string' ? writer.plainText(part) : writer.value(part)),
    error,
  );
}

function build([name, message, more = {}, ...rest]: unknown[], reader: Reader): Error | undefined {
  if (!isErrorName(name) || typeof message !== 'string' || rest.length) return undefined;
  const isObject = more && Object.getPrototypeOf(more) === Object.prototype;
  const entries = more instanceof Map ? [...more] : isObject ? Object.entries(more) : undefined;
  if (
    !entries?.every(([key, value]) => details.includes(key) && (key !== 'name' || typeof value === 'string'))
  )
    return undefined;
  reader.charge(errorCost);
  const Class = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].find(
    (type) => type.name === name,
  );
  const error = withoutTrace(() =>
    name === 'AggregateError' ? new AggregateError([], message) : new (Class ?? Error)(message),
  );
  if (error.name !== name) entries.unshift(['name', name]);
  for (const [key, value] of entries) defineOwn(error, key, value, false);
  // The recorded stack is the decoder's: it would mislead, and keep the reader alive.
  defineOwn(error, 'stack', `${error.name}: ${message}`, false);
  return error;
}

/** Recording a stack trace takes many times longer than all the rest. Where the limit is frozen, it stays. */
function withoutTrace(make: () => Error): Error {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  if (typeof limit !== 'number') return make();
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return make();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}

import { getSystemErrorMap } from 'node:util';
import { CborError, ConfigError, InvalidError, MalformedError } from '@cborkit/core';
import { CommanderError } from 'commander';
import { tell } from './output/terminal.js';

const exitCodes = { badInput: 1, stale: 1, usage: 2, refused: 3, notFound: 4, io: 5, bug: 70 } as const;

/** A failure whose message is ready for the user. */
export class Failure extends Error {
  constructor(
    readonly kind: keyof typeof exitCodes,
    message: string,
  ) {
    super(message);
  }
}

/** Whoever read the output has gone, as `head` does. That is no failure. */
export class ClosedPipe extends Error {}

/** The system's own words for a failed call, such as "no such file or directory". */
export function ioFailure(action: string, error: unknown): Failure {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new Failure('io', `cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

/** Puts `place` in front of the message of an error that the user will see. */
export function within(place: string, error: unknown): unknown {
  const isAboutInput = error instanceof CborError || (error instanceof Failure && error.kind !== 'io');
  if (isAboutInput) error.message = `${place}: ${error.message}`;
  return error;
}

/** Adds advice to the message of the library's errors that have one of the codes. */
export function advising(error: unknown, advice: Record<string, string | undefined>): unknown {
  if (error instanceof CborError && typeof advice[error.code] === 'string')
    error.message += `; ${advice[error.code]}`;
  return error;
}

/** The result of `action`, or the library's error that it threw. */
export function attempt<Result>(action: () => Result): Result | CborError {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError) return error;
    throw error;
  }
}

function kindOf(error: CborError): Failure['kind'] {
  if (error instanceof ConfigError || error.code === 'ambiguous-input') return 'usage';
  return error instanceof MalformedError || error instanceof InvalidError ? 'badInput' : 'refused';
}

/** Tells the user what went wrong, and sets the exit code. Of several failures, the first sets it. */
export function reportFailure(error: unknown): void {
  if (error instanceof ClosedPipe) return;
  if (error instanceof CommanderError) {
    // It has printed its message, or the help.
    if (error.exitCode) process.exitCode = exitCodes.usage;
  } else if (error instanceof Failure) {
    tell(error.message, 'error');
    process.exitCode ||= exitCodes[error.kind];
  } else if (error instanceof CborError) {
    tell(`${error.message} [${error.code}]`, 'error');
    process.exitCode ||= exitCodes[kindOf(error)];
  } else {
    for (const line of `unexpected: ${(error as Error)?.stack ?? error}`.split('\n')) tell(line, 'error');
    process.exitCode ||= exitCodes.bug;
  }
}

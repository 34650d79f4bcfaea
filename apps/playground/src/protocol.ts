import type { Outline } from './outline.js';
import type { Format, State } from './state.js';

export interface Request extends State {
  /** Whether the source, its format or `embedded` differ from the request before. */
  isNewInput: boolean;
  /** Asks for the whole result as a file. */
  saves: boolean;
}

/** An error as it crosses from the worker. */
export interface Problem {
  name: string;
  message: string;
  offset?: number;
  line?: number;
  column?: number;
}

export interface InputReport {
  outline: Outline;
  /** How the input was read, and the other ways in which it could be. */
  formats: Format[];
  itemCount: number;
  /** Why the source could not be turned into bytes. */
  unreadable?: Problem;
  /** Where the bytes stop being well-formed. */
  fault?: Problem;
}

/** What a CDDL schema makes of the input. */
export interface SchemaReport {
  rules: readonly string[];
  /** The generated TypeScript. */
  types: string;
  /** Why the schema, or its chosen rule, cannot be used. */
  fault?: Problem;
  /** The first item that does not match. */
  mismatch?: Problem;
  /** The rule that every item matches. */
  matched?: string;
}

export interface Result {
  text: string;
  /** Why the codec could not be made, or refused the input. */
  refusal?: Problem;
  /** Why this view has nothing to show. */
  failure?: Problem;
  file?: File;
  schema?: SchemaReport;
}

/** A request gets a report if its input is new, and then always a result. */
export type Reply = { report: InputReport } | { result: Result };

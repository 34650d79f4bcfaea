import type { Position } from '../model.js';

/** A `bigint` is an integer, and a `number` is a float. */
export type Value = bigint | number | string | Uint8Array;

type Syntax<Is, Parts> = { readonly is: Is; readonly at: Position } & Parts;

export type Name = Syntax<'name', { readonly name: string; readonly args: readonly Expression[] }>;
export type GroupExpression = Syntax<'group', { readonly choices: readonly (readonly Member[])[] }>;
export type Control = Syntax<
  'control',
  { readonly operator: string; readonly target: Expression; readonly controller: Expression }
>;
export type Range = Syntax<
  'range',
  { readonly from: Expression; readonly to: Expression; readonly isExclusive: boolean }
>;
/** `#`, `#7.25` or `#6.1(int)`. */
export type Representation = Syntax<
  'representation',
  {
    readonly major: number | undefined;
    readonly argument: Expression | undefined;
    readonly content: Expression | undefined;
  }
>;

export type Expression =
  | Name
  | GroupExpression
  | Control
  | Range
  | Representation
  | Syntax<'value', { readonly value: Value }>
  | Syntax<'choice', { readonly options: readonly Expression[] }>
  | Syntax<'array' | 'map' | 'unwrap' | 'enumeration', { readonly inner: Expression }>;

/** One entry of a group, as written. */
export interface Member {
  readonly at: Position;
  readonly min: number;
  readonly max: number;
  readonly key: Expression | undefined;
  readonly isCut: boolean;
  readonly value: Expression;
  comment: string;
}

export interface Definition {
  readonly at: Position;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly operator: '=' | '/=' | '//=';
  readonly body: Expression;
  /** Every name in the body, but for the parameters. */
  readonly uses: readonly Name[];
  comment: string;
}

export interface Directive {
  readonly at: Position;
  readonly verb: 'import' | 'include';
  readonly module: string;
  readonly names: readonly string[] | undefined;
  readonly prefix: string | undefined;
}

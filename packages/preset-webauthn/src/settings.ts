import {
  type Config,
  checkOptions,
  createDecoder,
  type Extension,
  type OptionRule,
  type Options,
  UnacceptableItemError,
  untrustedLimits,
} from '@cborkit/core';
import { blankObject, kindOfInitial } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import { type Ctap2Options, canonicalDepth, canonicalForm } from './ctap2.js';

type Limits = Pick<Options, Extract<keyof Options, `max${string}`>>;

/** The options of the parsers. The limits are those of `createCodec`. */
export interface ParseOptions extends Ctap2Options, Limits {
  /** `app-attest` reads Apple's App Attest, whose flags do not say what follows them. */
  dialect?: 'app-attest';
}

/** What the options come to. Equal options give the same object, so that schemas are bound once. */
export interface Settings {
  readonly strict: boolean;
  readonly isAppAttest: boolean;
  readonly config: Config;
}

const limitNames = /* @__PURE__ */ Object.keys(untrustedLimits) as (keyof Limits)[];

// The core judges the values.
const isLimit = (value: unknown) => typeof value === 'number' || value === 'auto';

export const parseRules: Record<string, OptionRule> = /* @__PURE__ */ (() => ({
  strict: [true, false],
  dialect: ['app-attest'],
  ...Object.fromEntries(limitNames.map((name) => [name, isLimit])),
}))();

// Once it is a number, the key 7.0 could not be told from the COSE label 7.
const noFloatKeys: Extension = {
  name: 'webauthn',
  read: {
    checkKey(start, _start, _end, reader) {
      if (kindOfInitial(reader.input[start]) === 'float')
        reader.fail(UnacceptableItemError, 'key-type', 'a float cannot be a map key');
    },
  },
};

function makeSettings(options: ParseOptions): Settings {
  const { strict = false, dialect } = options;
  const limits: Limits = Object.fromEntries(limitNames.map((name) => [name, options[name]]));
  if (strict) limits.maxDepth = Math.min(limits.maxDepth ?? canonicalDepth, canonicalDepth);
  const { config } = createDecoder({ ...limits, extensions: [canonicalForm(strict), noFloatKeys] });
  return { strict, isAppAttest: dialect === 'app-attest', config };
}

const known = /* @__PURE__ */ new Map<string, Settings>();
const maxKnown = 32;

/** The settings for options that have been checked. */
export function settingsFor(given?: ParseOptions): Settings {
  let key = '';
  for (const name in given) {
    if (Object.hasOwn(given, name) && Object.hasOwn(parseRules, name))
      key += `${name}${given[name as 'strict']} `;
  }
  let settings = known.get(key);
  if (!settings) {
    settings = makeSettings(Object.assign(blankObject(), given));
    if (known.size >= maxKnown) known.clear();
    known.set(key, settings);
  }
  return settings;
}

export function settingsOf(owner: string, options: ParseOptions | undefined): Settings {
  if (options !== undefined) checkOptions(owner, options, parseRules);
  return settingsFor(options);
}

/** Makes something once for each of the settings that it is asked for. */
export function perSettings<Made>(make: (settings: Settings) => Made): (settings?: Settings) => Made {
  const made = new WeakMap<Settings, Made>();
  return (settings = settingsFor()) => {
    let result = made.get(settings);
    if (result === undefined) {
      result = make(settings);
      made.set(settings, result);
    }
    return result;
  };
}

/** A schema that is bound when it is first needed. */
export const underCtap2 = <Output, Input>(schema: (settings: Settings) => s.Schema<Output, Input>) =>
  perSettings((settings) => s.bind(schema(settings), settings));

import type { Extensions } from '@cborkit/core';

interface Preset {
  /** Not `strict`, it also reads what the protocol's implementations tolerate. */
  load(strict: boolean): Promise<Extensions>;
  /** A float's width is part of its value. */
  keepsFloats?: boolean;
  /** The protocol forbids anything after the first item. */
  isSingle?: boolean;
}

const ctap2: Preset = {
  load: async (strict) => (await import('@cborkit/preset-webauthn')).ctap2({ strict }),
  keepsFloats: true,
};

// Loaded on demand, so that a run with no preset starts sooner.
const table = {
  cose: { load: async () => (await import('@cborkit/preset-cose')).cose() },
  ctap2,
  'dag-cbor': {
    load: async (strict) => (await import('@cborkit/preset-dag-cbor')).dagCbor({ strict }),
    isSingle: true,
  },
  dcbor: { load: async () => (await import('@cborkit/preset-dcbor')).dcbor() },
  kubernetes: { load: async () => (await import('@cborkit/preset-kubernetes')).kubernetes() },
  webauthn: ctap2,
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof table;

export const presetNames = Object.keys(table);

export const presetOf = (name?: PresetName): Preset | undefined => name && table[name];

import type { Extension, Extensions } from '@cborkit/core';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, expectExamples, fail } from '../subject.js';

const membersOf = (extensions: Extensions) => ([extensions] as unknown[]).flat(Infinity) as Extension[];

export function conflicts(spec: ExtensionSpec): void {
  for (const member of membersOf(spec.extension())) {
    if (!member.name?.trim()) fail('an extension has no name, so a conflict could not say who caused it');
    if (Object.hasOwn(member, 'overrides') && member.overrides && !spec.overrides) {
      fail(
        `${member.name} silently replaces what others claim: drop its overrides, or declare it in the spec`,
      );
    }
  }
  for (const other of spec.beside ?? []) {
    const names = membersOf(other).map(({ name }) => name);
    for (const [place, extensions] of [
      ['before', [spec.extension(), other]],
      ['after', [other, spec.extension()]],
    ] as const) {
      const when = `${place} ${names.join(' + ')}, `;
      const codec = attempt(`${when}making a codec`, () => codecOf(spec, extensions));
      expectExamples(spec, codec, when);
    }
  }
}

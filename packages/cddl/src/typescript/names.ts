import type { Compiler } from '../compile/compiler.js';
import {
  childrenOf,
  entriesOf,
  type Group,
  type GroupRule,
  partsOf,
  type Rule,
  type Type,
} from '../model.js';

// Generated code uses some of these, and compilers add the others.
const reserved = 'Map Uint8Array Object Infinity NaN Array Symbol Promise'.split(' ');
// A part that would be printed in several places gets a name if it has more nodes than this.
const maxRepeatedSize = 12;

/** Decides which parts of a schema get a declaration, and what each is called. */
export class Names {
  /** The rules in the order that they are declared, and the groups that need a name. */
  readonly types = new Map<Type, string>();
  readonly groups = new Map<GroupRule, string>();
  readonly #taken = new Set(reserved);

  constructor(compiler: Compiler, roots: readonly Rule[], order: Iterable<Rule>) {
    const uses = new Map<Type, number>(roots.map((root) => [root, 1]));
    for (const type of uses.keys())
      for (const child of childrenOf(type)) uses.set(child, (uses.get(child) ?? 0) + 1);
    const isDeclared = (type: Type) => type.kind === 'rule' && !compiler.unnamed.has(type);
    for (const rule of order) if (uses.has(rule)) this.types.set(rule, this.claim(rule.name));

    // A part that leads back to itself has no finite size, and so it is named too.
    const sizes = new Map<Type, number>();
    const sizeOf = (type: Type): number => {
      if (isDeclared(type) || this.types.has(type)) return 1;
      if (!sizes.has(type)) {
        sizes.set(type, Infinity);
        const own = type.kind === 'array' || type.kind === 'map' ? entriesOf(type.group).length : 1;
        sizes.set(
          type,
          childrenOf(type).reduce((sum, child) => sum + sizeOf(child), own),
        );
      }
      return sizes.get(type) as number;
    };
    for (const [type, count] of uses) {
      const isShared = count > 1 && sizeOf(type) > (type.kind === 'rule' ? 4 : maxRepeatedSize);
      if (!this.types.has(type) && (isDeclared(type) || isShared)) {
        this.types.set(type, this.claim(type.kind === 'rule' ? type.name : `${type.at?.rule}-${type.kind}`));
      }
      const parts: Group[] = type.kind === 'array' || type.kind === 'map' ? partsOf(type.group) : [];
      for (const part of parts)
        if (part.kind === 'group' && !this.groups.has(part))
          this.groups.set(part, this.claim(`${part.name}-group`));
    }
  }

  /** `COSE_Sign1` becomes `COSESign1`, and `tag-id` becomes `TagId`. */
  claim(name: string): string {
    const words = name.split(/[^A-Za-z\d]+/).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
    const joined = words.join('').replace(/^(?![A-Z])/, 'Rule');
    const wanted = reserved.includes(joined) ? `${joined}Type` : joined;
    let unique = wanted;
    for (let count = 2; this.#taken.has(unique); count++) unique = `${wanted}_${count}`;
    this.#taken.add(unique);
    return unique;
  }
}

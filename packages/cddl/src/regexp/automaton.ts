import { ConfigError } from '@cborkit/core';
import type { Pattern } from '../model.js';
import { parsePattern, type Term } from './parse.js';

const maxStates = 200_000;
// How many states and moves the cache may hold before it starts again.
const cacheSize = 100_000;

interface State {
  readonly id: number;
  /** Without a test, the state passes on to the next ones and takes no character. */
  readonly test: ((point: number) => boolean) | undefined;
  readonly next: State[];
}

/** All the states that the text so far can lead to. */
interface Front {
  readonly states: readonly State[];
  readonly accepts: boolean;
  readonly moves: Map<number, Front>;
}

/**
 * An XSD regular expression, which must match the whole text. The matcher follows all paths at once, so its
 * time is linear in the text. It is fast because each move from one set of states to the next is cached.
 */
export function pattern(source: string): Pattern {
  const fail = (reason: string): never => {
    throw new ConfigError(`the .regexp is not supported: ${reason}`, { code: 'unsupported-control' });
  };
  let count = 0;
  const spend = () => (++count > maxStates ? fail('its counts are too large') : count);
  const state = (next: State[], test?: State['test']): State => ({ id: spend(), test, next });

  function build(term: Term, after: State): State {
    if (term.is === 'character') return state([after], term.test);
    if (term.is !== 'repeat') {
      if (term.is === 'any') return state(term.terms.map((branch) => build(branch, after)));
      spend();
      return term.terms.reduceRight((next, piece) => build(piece, next), after);
    }
    let start = after;
    if (term.max === Infinity) {
      start = state([after]);
      start.next.push(build(term.term, start));
    } else for (let left = term.max - term.min; left; left--) start = state([after, build(term.term, start)]);
    for (let left = term.min; left; left--) start = build(term.term, start);
    return start;
  }

  const end = state([]);
  const start = build(parsePattern(source, fail), end);
  const fronts = new Map<string, Front>();
  let cached = 0;

  function frontOf(targets: State[]): Front {
    const reached = new Set(targets);
    for (const { test, next } of reached) if (!test) for (const following of next) reached.add(following);
    const states = [...reached].filter(({ test }) => test);
    const accepts = reached.has(end);
    const id = `${accepts}${states.map((each) => each.id)}`;
    if (!fronts.has(id)) {
      fronts.set(id, { states, accepts, moves: new Map() });
      cached += states.length;
    }
    return fronts.get(id) as Front;
  }

  const first = frontOf([start]);

  function move(from: Front, point: number): Front {
    if (++cached > cacheSize) {
      first.moves.clear();
      for (const front of fronts.values()) front.moves.clear();
      fronts.clear();
      cached = 0;
    }
    const to = frontOf(from.states.filter(({ test }) => test?.(point)).map(({ next }) => next[0]));
    from.moves.set(point, to);
    return to;
  }

  return {
    source,
    test(text) {
      let front = first;
      for (let index = 0; index < text.length; index++) {
        if (!front.states.length) return false;
        const point = text.codePointAt(index) as number;
        if (point > 0xffff) index++;
        front = front.moves.get(point) ?? move(front, point);
      }
      return front.accepts;
    },
  };
}

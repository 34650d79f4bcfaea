import type { Scanner } from './scanner.js';
import type { Directive } from './tree.js';

/** A rule or a member, with the lines that it covers. */
export interface Span {
  readonly owner: { comment: string };
  readonly first: number;
  readonly last: number;
  readonly isRule: boolean;
}

const isDirective = (text: string) => /^;#\s+(import|include)(\s|$)/.test(text);

/** Gives each rule and member the comments just above it and after it. Spans come in the order they end. */
export function attachComments({ comments }: Scanner, spans: readonly Span[]): void {
  const above = new Map<number, Span>();
  const beside = new Map<number, Span>();
  for (const span of spans) {
    const rival = above.get(span.first);
    if (!rival || span.isRule || (span.last > rival.last && !rival.isRule)) above.set(span.first, span);
    // A closing bracket does not take the comment of the last member before it.
    if (span.first === span.last || !beside.has(span.last)) beside.set(span.last, span);
  }
  const add = (span: Span, lines: string[]) => {
    const all = [span.owner.comment, ...lines.map((text) => text.replace(/^;+ ?/, '').trimEnd())];
    span.owner.comment = all.join('\n').replace(/^\n+/, '').trimEnd();
  };
  for (const [line, span] of above) {
    const lines: string[] = [];
    for (let at = line - 1; comments.get(at)?.isAlone; at--) lines.push(comments.get(at)?.text as string);
    add(
      span,
      lines.reverse().filter((text) => !isDirective(text)),
    );
  }
  for (const [line, { text, isAlone }] of comments) {
    const span = beside.get(line) ?? above.get(line);
    if (span && !isAlone) add(span, [text]);
  }
}

/** The `;# import` and `;# include` lines. */
export function directivesOf(scanner: Scanner): Directive[] {
  const directives: Directive[] = [];
  for (const { at, text, isAlone } of scanner.comments.values()) {
    if (!isAlone || !isDirective(text)) continue;
    const [, verb, ...words] = text.trim().split(/[\s,]+/);
    const prefix = words.at(-2) === 'as' ? words.splice(-2)[1] : undefined;
    const module = words.pop();
    const isSelective = words.length > 1 && words.pop() === 'from';
    // The name goes to a resolver that may open a file, so it can hold no path.
    if (!module || !/^\w[\w.-]*$/.test(module) || (words.length && !isSelective)) {
      scanner.fail(`expected ";# ${verb} [names from] module [as prefix]"`, at);
    }
    const names = isSelective ? words : undefined;
    directives.push({ at, verb: verb as Directive['verb'], module, names, prefix });
  }
  return directives;
}

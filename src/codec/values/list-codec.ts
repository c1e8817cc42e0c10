import { wrongKind } from './atomic-codec.js';
import { type Datatype, violation } from './datatype.js';
import { describeValue } from './describe.js';
import { collapse, splitList } from './lexical/whitespace.js';
import { itemPatterns } from './patterns/pattern-test.js';
import { problemCode } from './problem-code.js';
import { WritingScope } from './scopes.js';
import { type PartCodec, ValueError, type ValueWriteContext } from './value-codec.js';

/** How many styles of spelling are tried for all items at once. */
const MOST_STYLES = 64;

export function listCodec(type: Datatype, item: PartCodec): PartCodec {
  const { patterns, compilePattern } = type;
  const itemMatchers = compilePattern
    ? patterns.flat().map((pattern) => itemPatterns(pattern).map(compilePattern))
    : [];

  function writeItem(value: unknown, writing: ValueWriteContext): string {
    const text = item.write(value, writing);
    if (text === '' || /[ \t\n\r]/.test(text)) {
      throw new ValueError(
        'unwritable-value',
        `${describeValue(text)} cannot be an item of a list, which is split at whitespace`,
      );
    }
    return text;
  }

  /** Trying every combination would take exponential time, so this makes two kinds of guess. */
  function* guesses(values: readonly unknown[], writing: ValueWriteContext): Generator<string> {
    // A pattern often has one part for each item.
    for (const parts of itemMatchers.filter(({ length }) => length === values.length)) {
      const texts = parts.map((matches, index) => find(item.spellings(values[index], writing), matches));
      if (!texts.includes(undefined)) yield texts.join(' ');
    }
    // Or else it wants all items in one style.
    const spellings = values.map((value) => item.spellings(value, writing)[Symbol.iterator]());
    for (let style = 0; style < MOST_STYLES; style++) {
      const texts: (string | undefined)[] = spellings.map((each) => each.next().value);
      if (texts.includes(undefined)) return;
      yield texts.join(' ');
    }
  }

  function* respellings(values: readonly unknown[], scope: WritingScope): Generator<string> {
    for (const text of guesses(values, scope)) if (violation(type, text, scope) === undefined) yield text;
  }

  return {
    plain: item.plain,
    accepts: (value) => Array.isArray(value) && value.every((each) => item.accepts(each)),
    read(text, reading) {
      const normal = collapse(text);
      const values = splitList(normal).map((part) => {
        reading.reserve?.(256);
        return item.read(part, reading);
      });
      const problem = violation(type, normal, reading.scope);
      if (problem !== undefined) reading.reportInvalid(problemCode(type, normal, reading.scope), problem);
      return values;
    },
    write(value, writing) {
      if (!Array.isArray(value)) throw wrongKind(type, 'an array', value);
      const scope = new WritingScope(writing);
      // Unlike `map`, `from` visits the holes of a sparse array.
      const text = Array.from(value, (each) => writeItem(each, scope)).join(' ');
      const problem = violation(type, text, scope);
      if (problem === undefined) return text;
      if (type.patterns.length > 0) for (const other of respellings(value, scope)) return other;
      throw new ValueError(problemCode(type, text, scope), problem);
    },
    spellings: (value, writing) => respellings(value as unknown[], new WritingScope(writing)),
  };
}

function find(texts: Iterable<string>, matches: (text: string) => boolean): string | undefined {
  for (const text of texts) if (matches(text)) return text;
  return undefined;
}

import { PatternAutomaton } from './automaton.js';
import { type Pattern, parsePattern } from './syntax.js';

export type PatternTest = (text: string) => boolean;

/** Compiles at first use. A pattern that does not compile allows everything: the compiler has reported it. */
export function patternMatcher(source: string): PatternTest {
  let automaton: Pick<PatternAutomaton, 'matches'> | undefined;
  return (text) => {
    if (!automaton) {
      const pattern = usablePattern(source);
      automaton = pattern ? new PatternAutomaton(pattern) : { matches: () => true };
    }
    return automaton.matches(text);
  };
}

export function usablePattern(source: string): Pattern | undefined {
  try {
    return parsePattern(source);
  } catch {
    return undefined;
  }
}

/** Guesses the pattern of each item from that of a list, by cutting it wherever it has a space. */
export function itemPatterns(source: string): string[] {
  return source.split(/(?:\\s| )\+?/);
}

import { mayEnd, type Remainder, Remainders } from './remainders.js';
import type { Character, Pattern } from './syntax.js';

/** Bounds the memory that one pattern keeps, in remainders and transitions, and again in characters. */
const MOST_REMEMBERED = 50_000;

/** A character that may repeat more often than this is counted, so that it needs no state for each turn. */
const LONG_RUN = 64;

/** All the ways to go on after some text. */
interface State {
  readonly remainders: readonly Remainder[];
  readonly accepts: boolean;
  /** By the number of a kind of character. */
  readonly transitions: (State | undefined)[];
  /** Set where the only way is a long run of one class. It says by kind whether a character can only lengthen that. */
  readonly lengthens: (boolean | undefined)[] | undefined;
}

/**
 * Matches without backtracking, by following all ways at once and building each state when a text first reaches it.
 * xspattern's own matcher unrolls counts, and needs many seconds to try `.{0,4000}` on a hundred characters.
 */
export class PatternAutomaton {
  readonly #remainders: Remainders;
  readonly #classes: readonly Character[];
  /** Characters are of one kind if the same classes have them. */
  readonly #kinds: ReadonlySet<Character>[] = [];
  readonly #kindsBySignature = new Map<string, number>();
  readonly #asciiKinds = new Int16Array(128).fill(-1);
  readonly #otherKinds = new Map<number, number>();
  readonly #states = new Map<string, State>();
  #start: State | undefined;
  #remembered = 0;

  constructor(pattern: Pattern) {
    this.#remainders = new Remainders(pattern);
    this.#classes = [...new Set(classesIn(pattern))];
  }

  /** The work so far, beyond one look-up for each character. */
  get steps(): number {
    return this.#remainders.made;
  }

  matches(text: string): boolean {
    this.#start ??= this.#state([this.#remainders.start]);
    let state = this.#start;
    let turns = 0;
    for (let index = 0; index < text.length && state.remainders.length > 0; index++) {
      const code = text.codePointAt(index) as number;
      if (code > 0xffff) index++;
      const kind = this.#kindOf(code);
      if (state.lengthens && this.#lengthens(state, kind, turns)) {
        turns++;
        continue;
      }
      if (turns > 0) state = this.#afterTurns(state, turns);
      turns = 0;
      state = state.transitions[kind] ?? this.#advance(state, kind);
    }
    return (turns > 0 ? this.#afterTurns(state, turns) : state).accepts;
  }

  #kindOf(code: number): number {
    const known = (code < 128 ? this.#asciiKinds[code] : this.#otherKinds.get(code)) ?? -1;
    return known >= 0 ? known : this.#classify(code);
  }

  #classify(code: number): number {
    const character = String.fromCodePoint(code);
    const matching = this.#classes.filter((one) => one.matches(character));
    const signature = matching.map(({ source }) => source).join('\0');
    const kind = this.#kindsBySignature.get(signature) ?? this.#kinds.push(new Set(matching)) - 1;
    this.#kindsBySignature.set(signature, kind);
    if (this.#otherKinds.size > MOST_REMEMBERED) this.#otherKinds.clear();
    if (code < 128) this.#asciiKinds[code] = kind;
    else this.#otherKinds.set(code, kind);
    return kind;
  }

  #lengthens({ remainders, lengthens = [] }: State, kind: number, turns: number): boolean {
    const run = remainders[0] as Remainder;
    if (lengthens[kind] === undefined) {
      const matching = this.#kinds[kind] as ReadonlySet<Character>;
      const endsRun = this.#remainders.after([run.next as Remainder], matching).length > 0;
      lengthens[kind] = !endsRun && matching.has(repeatedIn(run) as Character);
    }
    return lengthens[kind] && turns < run.most;
  }

  #afterTurns({ remainders }: State, turns: number): State {
    const { pattern, least, most, next } = remainders[0] as Remainder;
    return this.#state([this.#remainders.make(pattern, Math.max(least - turns, 0), most - turns, next)]);
  }

  #advance(state: State, kind: number): State {
    this.#remembered++;
    const target = this.#state(this.#remainders.after(state.remainders, this.#kinds[kind] as ReadonlySet<Character>));
    state.transitions[kind] = target;
    return target;
  }

  #state(remainders: readonly Remainder[]): State {
    if (this.#remembered > MOST_REMEMBERED) this.#forgetStates();
    const key = remainders
      .map((rest) => rest.key)
      .sort()
      .join();
    let state = this.#states.get(key);
    if (!state) {
      const lengthens = remainders.length === 1 && isLongRun(remainders[0] as Remainder) ? [] : undefined;
      state = { remainders, accepts: remainders.some(mayEnd), transitions: [], lengthens };
      this.#states.set(key, state);
      this.#remembered += remainders.length;
    }
    return state;
  }

  #forgetStates(): void {
    for (const state of this.#states.values()) state.transitions.length = 0;
    this.#states.clear();
    this.#start = undefined;
    this.#remembered = 0;
  }
}

function repeatedIn({ pattern }: Remainder): Character | undefined {
  return pattern.kind === 'repeat' && pattern.body.kind === 'character' ? pattern.body : undefined;
}

function isLongRun(rest: Remainder): boolean {
  return repeatedIn(rest) !== undefined && (rest.most === Infinity ? rest.least : rest.most) > LONG_RUN;
}

function classesIn(pattern: Pattern): Character[] {
  if (pattern.kind === 'character') return [pattern];
  if (pattern.kind === 'repeat') return classesIn(pattern.body);
  return (pattern.kind === 'choice' ? pattern.branches : pattern.parts).flatMap(classesIn);
}

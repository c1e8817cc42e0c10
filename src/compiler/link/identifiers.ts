const KEYWORDS = new Set(
  (
    'arguments await break case catch class const continue debugger default delete do else enum eval export extends ' +
    'false finally for function if implements import in instanceof interface let new null package private protected ' +
    'public return static super switch this throw true try typeof undefined var void while with yield'
  ).split(' '),
);

/** Generated code needs some of these, and a reader would take the others for the built-in ones. */
const GLOBALS = new Set(
  (
    'Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN Number Object Promise Record RegExp Set ' +
    'String Symbol Uint8Array URL'
  ).split(' '),
);

const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype));

/** Letters of the basic plane only, which every TypeScript target and Unicode version takes. */
function wordsOf(name: string): string[] {
  return name.replace(/[\u{10000}-\u{10ffff}]/gu, ' ').match(/(?:(?![_\u00b7\u203f\u2040])[\p{ID_Continue}])+/gu) ?? [];
}

function capitalized(word: string): string {
  const first = word.charAt(0).toUpperCase();
  return (first.length === 1 ? first : word.charAt(0)) + word.slice(1);
}

function startable(name: string, fallback: string): string {
  if (name === '') return fallback;
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

/** Words in capitals, as in `GET_ALL` and `GET_ALLResponse`, could not be told apart once they are joined. */
function distinctWordsOf(name: string): string[] {
  const words = wordsOf(name);
  const isShouted = words.length > 1 && words.slice(0, -1).every((word) => !/\p{Ll}/u.test(word));
  if (!isShouted || !words.slice(1).some((word) => /^\p{Lu}{2}/u.test(word))) return words;
  return words.map((word) => word.replace(/(?<=\p{Lu})\p{Lu}+(?!\p{Ll})/gu, (rest) => rest.toLowerCase()));
}

/** `Worker_Reference`, `worker-reference` and `WORKER_REFERENCE` are `WorkerReference`. */
export function pascalCase(name: string): string {
  return startable(distinctWordsOf(name).map(capitalized).join(''), 'Unnamed');
}

/** `IDType` is `idType`, `CustomerID` is `customerID`, and `FIRST_NAME` is `firstName`. */
export function camelCase(name: string): string {
  const shouted = !/\p{Ll}/u.test(name);
  const [first = '', ...rest] = shouted ? wordsOf(name).map((word) => word.toLowerCase()) : distinctWordsOf(name);
  const lowered = first.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}{2}|\p{Lu}[^s\P{Ll}]|\P{Lu}|$)/u, (head) =>
    head.toLowerCase(),
  );
  return startable(lowered + rest.map(capitalized).join(''), 'unnamed');
}

export function typeName(name: string): string {
  const identifier = pascalCase(name);
  return GLOBALS.has(identifier) ? `${identifier}Type` : identifier;
}

/** An object would seem to have `constructor` or `toString` even where the XML does not. */
export function memberName(name: string): string {
  const identifier = camelCase(name);
  return INHERITED.has(identifier) ? `${identifier}_` : identifier;
}

export function variableName(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

export function isGlobal(name: string): boolean {
  return GLOBALS.has(name);
}

/** Hands out each name once. */
export class NamePool {
  readonly #taken: Set<string>;
  /** The number to try next after each stem. */
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  /** In the order in which they were taken. */
  get names(): string[] {
    return [...this.#taken];
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The first of the names that is free, or else the first with a number. */
  take(wanted: string, ...others: string[]): string {
    let name = [wanted, ...others].find((candidate) => !this.#taken.has(candidate));
    const stem = /\d$/.test(wanted) ? `${wanted}_` : wanted;
    for (let count = this.#counts.get(stem) ?? 2; name === undefined; count++) {
      if (!this.#taken.has(stem + count)) name = stem + count;
      this.#counts.set(stem, count + 1);
    }
    this.#taken.add(name);
    return name;
  }

  copy(): NamePool {
    return new NamePool(this.#taken);
  }
}

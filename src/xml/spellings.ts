import { isNCName } from './names.js';

/** A name as it is written in a tag, split at its colon. */
export interface Spelling {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  /** It has an empty part, or a second colon. */
  readonly isMalformed: boolean;
  /** It is a valid name, and each of its code units is one column wide. */
  readonly isPlain: boolean;
  /** It is `xmlns`, or has that prefix. */
  readonly isDeclaration: boolean;
}

const MOST_KEPT = 4096;
export const LONGEST_KEPT = 256;

const spellings = new Map<string, Spelling>();
const namespaces = new Map<string, string>();

/**
 * The engine's one copy of a text. Two such copies are compared by address alone, and neither keeps alive the document
 * that it was cut from.
 */
export function intern(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

export function internNamespace(namespace: string): string {
  return namespaces.get(namespace) ?? keep(namespaces, namespace, intern(namespace));
}

export function spellingOf(name: string): Spelling {
  return spellings.get(name) ?? keep(spellings, name, split(name));
}

function split(name: string): Spelling {
  const parts = name.split(':', 3);
  const [first = '', second] = parts;
  const isMalformed = parts.length > 2 || parts.includes('');
  return {
    name: intern(name),
    prefix: second === undefined ? '' : intern(first),
    localName: intern(second ?? first),
    isMalformed,
    isPlain: !isMalformed && name.length <= LONGEST_KEPT && parts.every(isNCName) && !/[\ud800-\udfff]/.test(name),
    isDeclaration: first === 'xmlns',
  };
}

/** The sender chooses the names, so what is kept of them is bounded. */
function keep<T>(kept: Map<string, T>, key: string, value: T): T {
  if (kept.size === MOST_KEPT) kept.clear();
  if (key.length <= LONGEST_KEPT) kept.set(intern(key), value);
  return value;
}

import { closest } from '../../contract/suggest.js';

/** Words that say what kind of thing a name stands for, and nothing about which. */
const CLASS_NOISE = new Set(['type', 'dto', 'model', 'entity', 'data', 'info']);
const COLLECTION_NOISE = new Set(['list', 'array', 'of', 'collection']);
const FLAG_NOISE = new Set(['is', 'has', 'flag', 'indicator']);
const MOMENT_NOISE = new Set(['at', 'on']);
const TIME_NOISE = new Set([...MOMENT_NOISE, 'date', 'time', 'timestamp']);

/** How surely a field's name means an XML name. Where several fit, the highest decides. */
export const LIKENESS = { identical: 5, respelled: 4, inflected: 3, qualified: 2, none: 0 } as const;

export interface FieldName {
  readonly name: string;
  readonly isCollection: boolean;
  readonly isFlag: boolean;
}

const known = new Map<string, readonly string[]>();

/** `customerId`, `CustomerID` and `CUSTOMER_ID` all have the words `customer` and `id`. */
export function wordsOf(name: string): readonly string[] {
  const words =
    known.get(name) ??
    (name.match(/\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\p{N}+/gu) ?? []).map((word) =>
      word.toLowerCase(),
    );
  known.set(name, words);
  return words;
}

/** A key that a word shares with its regular plural. The key need not be a word itself. */
export function stemOf(word: string): string {
  return word.length <= 2
    ? word
    : word
        .replace(/(?<!s)s$/, '')
        .replace(/(ie|y)$/, 'i')
        .replace(/(?<=[sxzh])e$/, '');
}

function without(noise: ReadonlySet<string>, words: readonly string[]): readonly string[] {
  const rest = words.filter((word) => !noise.has(word));
  return rest.length > 0 ? rest : words;
}

/**
 * @param context The words of the class's name and of its type's. Only these may stand before one name and not before
 * the other, so that `Order.id` is `orderId` and never `customerId`.
 */
export function fieldLikeness(field: FieldName, xmlName: string, context: ReadonlySet<string>): number {
  if (field.name === xmlName) return LIKENESS.identical;
  const [own, other] = [wordsOf(field.name), wordsOf(xmlName)];
  if (own.length === 0) return LIKENESS.none;
  if (own.join('') === other.join('')) return LIKENESS.respelled;
  const reduce = (words: readonly string[]): readonly string[] => {
    if (field.isCollection) return without(COLLECTION_NOISE, words).map(stemOf);
    return without(field.isFlag ? FLAG_NOISE : MOMENT_NOISE, words);
  };
  const [a, b] = [reduce(own), reduce(other)];
  if (a.join('') === b.join('')) return LIKENESS.inflected;
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const extra = long.length - short.length;
  const isQualified =
    long.slice(extra).join('') === short.join('') && long.slice(0, extra).every((word) => context.has(stemOf(word)));
  return isQualified ? LIKENESS.qualified : LIKENESS.none;
}

/** `Order` is respelled as `order`, inflected as `OrderType` or `OrderDto`, and qualified as `RemoteOrder`. */
export function classLikeness(className: string, xmlName: string): number {
  const [own, other] = [wordsOf(className), wordsOf(xmlName)];
  if (own.join('') === other.join('')) return LIKENESS.respelled;
  const [a, b] = [without(CLASS_NOISE, own), without(CLASS_NOISE, other)];
  if (a.join('') === b.join('')) return LIKENESS.inflected;
  return isPartOf(a, b) ? LIKENESS.qualified : LIKENESS.none;
}

/** Too weak to bind by and worth a mention, as `productSKU` is for `sku`. */
export function isLooselySimilar(fieldName: string, xmlName: string): boolean {
  const [a = [], b = []] = [fieldName, xmlName].map((name) => without(MOMENT_NOISE, wordsOf(name)).map(stemOf));
  return isPartOf(a, b) || isPartOf(b, a) || closest(a.join(''), [b.join('')]) !== undefined;
}

/** As `createdAt` and `CreatedDate` are. */
export function isSameThing(fieldName: string, xmlName: string): boolean {
  const [a, b] = [fieldName, xmlName].map((name) => without(TIME_NOISE, wordsOf(name)).join(''));
  return a === b;
}

function isPartOf(part: readonly string[], whole: readonly string[]): boolean {
  return part.length > 0 && ` ${whole.join(' ')} `.includes(` ${part.join(' ')} `);
}

/** Two names that are alike in any way share one of these, so they serve as an index. */
export function keysOf(name: string): string[] {
  const words = wordsOf(name);
  const last = [words, ...[COLLECTION_NOISE, FLAG_NOISE, MOMENT_NOISE].map((noise) => without(noise, words))].map(
    (each) => each.at(-1) ?? '',
  );
  return [...new Set([words.join(''), without(CLASS_NOISE, words).join(''), ...last].map(stemOf))];
}
